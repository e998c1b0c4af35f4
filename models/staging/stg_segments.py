from typing import Any

from census_weights.inputs.staging import checked_table


def model(dbt: Any, session: Any) -> Any:
    return checked_table(
        session,
        dbt.ref("census_weights", "input_readings"),
        dbt.ref("census_weights", "input_problems"),
        "segments",
    )
