from typing import Any

from census_weights.inputs.loading import load_inputs


def model(dbt: Any, session: Any) -> Any:
    return load_inputs(
        session,
        dbt.ref("census_weights", "settings"),
        dbt.ref("census_weights", "build_context"),
        dbt.ref("census_weights", "spellings"),
        dbt.ref("census_weights", "matching_record"),
    )
