"""Totals to calibrate to, beside the benchmarks."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from census_weights.settings.expressions import Expression
from census_weights.settings.inputs import Text, Texts, Totals


def _bare_path(value: Any) -> Any:
    return {"path": value} if isinstance(value, str) else value


class Control(Expression):
    """The sum of `sql` in each group of `by` must reach its row of `totals`."""

    sql: Text = Field(default="1", min_length=1)
    by: Texts = []
    totals: Annotated[Totals, BeforeValidator(_bare_path)]
    tolerance: float = Field(default=0, ge=0, lt=1)
