from typing import Any

from census_weights.pipeline.indicators import plan_indicators
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return plan_indicators(
        dbt.ref("census_weights", "weighted_persons"),
        dbt.ref("census_weights", "weighted_households"),
        settings,
    )
