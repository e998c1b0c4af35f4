from typing import Any

from census_weights.pipeline.response_tests import examine_traits
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return examine_traits(
        sums=dbt.ref("census_weights", "trait_sums"),
        plan=dbt.ref("census_weights", "indicator_plan"),
        totals=dbt.ref("census_weights", "indicator_department_totals"),
        answers=dbt.ref("census_weights", "answer_screening"),
        confidence=settings.variance.confidence,
    )
