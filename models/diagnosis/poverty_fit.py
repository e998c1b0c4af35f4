from typing import Any

from census_weights.pipeline.poverty import model_poverty
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return model_poverty(
        segments=dbt.ref("census_weights", "stg_segments"),
        direct=dbt.ref("census_weights", "stg_direct_estimates"),
        settings=settings.diagnosis,
    )
