from typing import Any

from census_weights.settings.table import settings_table


def model(dbt: Any, session: Any) -> Any:
    return settings_table(
        session,
        dbt.ref("census_weights", "build_context"),
        dbt.ref("census_weights", "propensity_models"),
        dbt.ref("census_weights", "benchmark_sources"),
    )
