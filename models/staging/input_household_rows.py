from typing import Any

from census_weights.inputs.staging import input_rows


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="python_view")
    return input_rows(dbt.ref("census_weights", "input_readings"), "households")
