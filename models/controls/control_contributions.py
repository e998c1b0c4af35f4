from typing import Any

from census_weights.pipeline.control_values import control_contributions
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    records = {
        "person": dbt.ref("census_weights", "enumerated_persons"),
        "household": dbt.ref("census_weights", "enumerated_households"),
    }
    households = dbt.ref("census_weights", "stg_households")
    groups = dbt.ref("census_weights", "control_groups")
    return control_contributions(session, records, households, groups, settings.controls)
