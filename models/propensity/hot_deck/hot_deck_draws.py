from typing import Any

from census_weights.pipeline.hot_deck import draw_departments
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return draw_departments(
        session,
        households=dbt.ref("census_weights", "stg_households"),
        segments=dbt.ref("census_weights", "stg_segments"),
        neighbours=dbt.ref("census_weights", "stg_segment_neighbours"),
        paradata=dbt.ref("census_weights", "paradata_totals"),
        settings=settings.hot_deck,
    )
