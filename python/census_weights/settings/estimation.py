"""Settings of estimates and their errors."""

from typing import Literal

from pydantic import Field

from census_weights.settings.base import Section
from census_weights.settings.expressions import Expression


class Variance(Section):
    confidence: float = Field(default=0.95, gt=0, lt=1)
    lonely_segment: Literal["adjust", "grand_mean", "certainty", "fail"] = "adjust"
    min_households: int = Field(default=3, ge=3)
    """A figure to which fewer households contribute is `do_not_publish`."""


class Indicator(Expression):
    label: str | None = None
