from typing import Any

from census_weights.pipeline.missing_codes import find_missing_codes


def model(dbt: Any, session: Any) -> Any:
    return find_missing_codes(
        persons=dbt.ref("census_weights", "stg_person_records"),
        households=dbt.ref("census_weights", "stg_household_records"),
    )
