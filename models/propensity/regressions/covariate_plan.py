from typing import Any

from census_weights.pipeline.propensity import plan_covariates
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return plan_covariates(
        records={
            "person": dbt.ref("census_weights", "enumerated_persons"),
            "household": dbt.ref("census_weights", "enumerated_households"),
        },
        unjoined={
            "person": dbt.ref("census_weights", "stg_person_records"),
            "household": dbt.ref("census_weights", "stg_household_records"),
        },
        frame=dbt.ref("census_weights", "household_frame"),
        surveys={
            "pes_households": dbt.ref("census_weights", "stg_pes_households"),
            "pes_enumerations": dbt.ref("census_weights", "stg_pes_enumerations"),
        },
        settings=settings.propensity,
    )
