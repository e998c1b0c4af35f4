"""Settings that say how the population benchmarks are made."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, field_validator

from census_weights.settings.base import MayBeEmpty, Section
from census_weights.settings.capabilities import BENCHMARK_SOURCES, BenchmarkSource
from census_weights.settings.expressions import Expression

if TYPE_CHECKING:
    SourceName = str
else:
    SourceName = Literal[*BENCHMARK_SOURCES]

# The survey's own columns, and the domains that `coverage_estimates` always has.
_TAKEN_NAMES = {
    *("all", "department", "sex", "age", "age_group", "cluster", "stratum", "weight", "mover"),
    *("matched", "household_matched", "correct", "duplicate"),
}


class PersonTrait(Expression):
    """A term of the regressions of coverage. Text and conditions are categories."""

    unit: Literal["person"] = "person"


class Benchmarks(Section):
    """The source of the benchmarks, and what to do with ages that come in groups."""

    source: SourceName = "table"
    age_groups: Literal["sprague", "spline", "keep"] = "sprague"
    margin_tolerance: float = Field(default=0.001, ge=0, le=1)
    age_classes: list[Annotated[int, Field(ge=0, le=130)]] = [0, 5, 15, 25, 35, 45, 55, 65]
    """The youngest age of each class in the regressions of coverage."""
    covariates: Annotated[dict[str, PersonTrait], MayBeEmpty] = {}

    @field_validator("age_classes")
    @classmethod
    def _start_at_birth(cls, value: list[int]) -> list[int]:
        return sorted({0, *value})

    @field_validator("covariates")
    @classmethod
    def _names_are_free(cls, value: dict[str, PersonTrait]) -> dict[str, PersonTrait]:
        for name in value:
            if not name.strip() or set(name) & set("()=/"):
                raise ValueError(f"name `{name}` in words, without brackets, `/` or `=`")
            if name.lower() in _TAKEN_NAMES:
                raise ValueError(f"the survey uses the name `{name}` itself; choose another")
        return value

    @property
    def capabilities(self) -> BenchmarkSource:
        return BENCHMARK_SOURCES[self.source]
