from typing import Any

from census_weights.inputs.staging import imputed_persons


def model(dbt: Any, session: Any) -> Any:
    return imputed_persons(
        session,
        dbt.ref("census_weights", "input_readings"),
        dbt.ref("census_weights", "input_persons"),
        dbt.ref("census_weights", "input_problems"),
    )
