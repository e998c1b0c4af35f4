from typing import Any

from census_weights.pipeline.outcome_models import fit_departments
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return fit_departments(
        session,
        households=dbt.ref("census_weights", "stage_one_weights"),
        controls=dbt.ref("census_weights", "household_controls"),
        cells=dbt.ref("census_weights", "calibration_targets"),
        indicators=dbt.ref("census_weights", "household_indicators"),
        settings=settings,
    )
