"""Totals to calibrate to, beside the benchmarks."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from census_weights.settings.expressions import Expression
from census_weights.settings.inputs import Text, Texts, TotalsInput, bare_path


class Control(Expression):
    """The sum of `sql` in each group of `by` must reach its row of `totals`."""

    sql: Text = Field(default="1", min_length=1)
    by: Texts = []
    totals: Annotated[TotalsInput, BeforeValidator(bare_path)]
    tolerance: float = Field(default=0, ge=0, lt=1)
