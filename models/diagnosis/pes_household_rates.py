from typing import Any

from census_weights.pipeline.coverage.household_rates import household_rates
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    surveys = {
        "pes_households": dbt.ref("census_weights", "stg_pes_households"),
        "pes_enumerations": dbt.ref("census_weights", "stg_pes_enumerations"),
    }
    columns = dbt.ref("census_weights", "stg_household_records").columns
    return household_rates(surveys, columns, settings.personal_columns)
