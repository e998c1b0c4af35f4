from typing import Any

from census_weights.pipeline.rounding import household_places, round_departments
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return round_departments(
        session,
        households=dbt.ref("census_weights", "calibration_solution"),
        controls=dbt.ref("census_weights", "household_controls"),
        cells=dbt.ref("census_weights", "calibration_targets"),
        seed=settings.rounding.seed,
        places=household_places(
            dbt.ref("census_weights", "stage_one_weights"),
            dbt.ref("census_weights", "segment_linkage"),
        ),
        values=dbt.ref("census_weights", "household_control_values"),
        targets=dbt.ref("census_weights", "control_targets"),
    )
