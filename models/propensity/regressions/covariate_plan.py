from typing import Any

from census_weights.pipeline.propensity import plan_covariates
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return plan_covariates(
        persons=dbt.ref("census_weights", "enumerated_persons"),
        households=dbt.ref("census_weights", "enumerated_households"),
        frame=dbt.ref("census_weights", "household_frame"),
        surveys={
            "pes_households": dbt.ref("census_weights", "stg_pes_households"),
            "pes_enumerations": dbt.ref("census_weights", "stg_pes_enumerations"),
        },
        settings=settings.propensity,
    )
