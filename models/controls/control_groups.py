from typing import Any

from census_weights.pipeline.controls import control_groups
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    records = {
        "person": dbt.ref("census_weights", "enumerated_persons"),
        "household": dbt.ref("census_weights", "enumerated_households"),
    }
    totals = dbt.ref("census_weights", "stg_control_totals")
    return control_groups(records, totals, settings.controls, settings.calibration)
