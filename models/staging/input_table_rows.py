from typing import Any

from census_weights.inputs.staging import table_rows


def model(dbt: Any, session: Any) -> Any:
    return table_rows(session, dbt.ref("census_weights", "input_readings"))
