from typing import Any

from census_weights.pipeline.departments import Departments
from census_weights.pipeline.weighting import weigh_departments
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    households = dbt.ref("census_weights", "calibration_starts")
    departments = Departments(
        households.select("* exclude (department)"),
        controls=dbt.ref("census_weights", "household_controls"),
        cells=dbt.ref("census_weights", "calibration_targets"),
        key_ranges=households,
        values=dbt.ref("census_weights", "household_control_values"),
        targets=dbt.ref("census_weights", "control_targets"),
    )
    rules = dbt.ref("census_weights", "calibration_rules")
    fits = dbt.ref("census_weights", "calibration_fits")
    return weigh_departments(session, departments, rules, fits, settings.calibration.distance)
