from typing import Any

from census_weights.pipeline.departments import Departments
from census_weights.pipeline.response_tests import responses, sum_traits
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    households = dbt.ref("census_weights", "stg_households")
    persons = dbt.ref("census_weights", "stg_persons")
    stage_one = dbt.ref("census_weights", "stage_one_weights")
    weights = dbt.ref("census_weights", "household_weights")
    predictions = dbt.ref("census_weights", "household_predictions")
    queue = Departments(
        responses(households, persons, stage_one, weights, predictions, settings),
        controls=dbt.ref("census_weights", "household_controls"),
        cells=dbt.ref("census_weights", "calibration_targets"),
        key_ranges=stage_one,
        values=dbt.ref("census_weights", "household_control_values"),
        targets=dbt.ref("census_weights", "control_targets"),
    )
    return sum_traits(
        session,
        queue,
        paradata=dbt.ref("census_weights", "paradata_totals"),
        plan=dbt.ref("census_weights", "indicator_plan"),
        indicators=dbt.ref("census_weights", "household_indicators"),
        sample=dbt.ref("census_weights", "household_sample"),
        given=dbt.ref("census_weights", "sampled_answers"),
        answers=dbt.ref("census_weights", "answer_screening"),
        missed_links=settings.propensity.missed_links.rate,
    )
