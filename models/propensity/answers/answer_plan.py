from typing import Any

from census_weights.pipeline.propensity import plan_answers
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return plan_answers(
        session,
        records={
            "household": dbt.ref("census_weights", "sampled_households"),
            "person": dbt.ref("census_weights", "sampled_persons"),
        },
        sample=dbt.ref("census_weights", "household_sample"),
        labels=dbt.ref("census_weights", "stg_value_labels"),
        settings=settings,
    )
