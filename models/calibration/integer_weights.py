from typing import Any

from census_weights.pipeline.rounding import round_departments
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return round_departments(
        session,
        households=dbt.ref("census_weights", "calibration_solution"),
        controls=dbt.ref("census_weights", "household_controls"),
        cells=dbt.ref("census_weights", "calibration_targets"),
        seed=settings.rounding.seed,
    )
