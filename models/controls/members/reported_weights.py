from typing import Any

from census_weights.pipeline.members import weigh_as_reported
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return weigh_as_reported(
        session,
        households=dbt.ref("census_weights", "calibration_households"),
        controls=dbt.ref("census_weights", "household_controls"),
        cells=dbt.ref("census_weights", "calibration_targets"),
        values=dbt.ref("census_weights", "household_control_values"),
        targets=dbt.ref("census_weights", "given_targets"),
        rules=dbt.ref("census_weights", "calibration_rules"),
        distance=settings.calibration.distance,
    )
