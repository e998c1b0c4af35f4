"""Settings that say how the population benchmarks are made."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from census_weights.settings.base import Section
from census_weights.settings.capabilities import BENCHMARK_SOURCES, BenchmarkSource

if TYPE_CHECKING:
    SourceName = str
else:
    SourceName = Literal[*BENCHMARK_SOURCES]


class Benchmarks(Section):
    """The source of the benchmarks, and what to do with ages that come in groups."""

    source: SourceName = "table"
    age_groups: Literal["sprague", "spline", "keep"] = "sprague"
    margin_tolerance: float = Field(default=0.001, ge=0, le=1)

    @property
    def capabilities(self) -> BenchmarkSource:
        return BENCHMARK_SOURCES[self.source]
