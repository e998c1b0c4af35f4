from typing import Any

from census_weights.pipeline.weighting import solve_departments
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return solve_departments(
        session,
        households=dbt.ref("census_weights", "calibration_households"),
        controls=dbt.ref("census_weights", "household_controls"),
        cells=dbt.ref("census_weights", "calibration_targets"),
        settings=settings.calibration,
    )
