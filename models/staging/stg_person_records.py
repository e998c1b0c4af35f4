from typing import Any

from census_weights.inputs.staging import person_records


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="python_view")
    return person_records(
        dbt.ref("census_weights", "input_readings"),
        dbt.ref("census_weights", "input_persons"),
        dbt.ref("census_weights", "imputed_persons"),
    )
