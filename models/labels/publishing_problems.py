from typing import Any

from census_weights.pipeline.stand_ins import with_stand_ins
from census_weights.pipeline.tables import publishing_problems
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    persons = with_stand_ins(dbt.ref("census_weights", "enumerated_persons"))
    households = with_stand_ins(dbt.ref("census_weights", "enumerated_households"))
    readings = dbt.ref("census_weights", "input_readings")
    return publishing_problems(persons, households, readings, settings)
