from typing import Any

from census_weights.inputs.staging import household_records


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="python_view")
    return household_records(
        dbt.ref("census_weights", "input_readings"),
        dbt.ref("census_weights", "input_household_rows"),
        dbt.ref("census_weights", "input_households"),
        dbt.ref("census_weights", "input_problems"),
    )
