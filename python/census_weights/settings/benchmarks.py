"""Settings that say how the population benchmarks are made."""

from typing import Literal

from pydantic import Field

from census_weights.settings.base import Section


class Benchmarks(Section):
    """The source of the benchmarks, and what to do with ages that come in groups."""

    source: Literal["table", "combined_census", "projection", "margins"] = "table"
    age_groups: Literal["sprague", "spline", "keep"] = "sprague"
    margin_tolerance: float = Field(default=0.001, ge=0, le=1)
