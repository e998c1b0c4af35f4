"""Settings of stage one."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, field_validator

from census_weights.settings.base import Bounds, MayBeEmpty, Section
from census_weights.settings.capabilities import PROPENSITY_MODELS, PropensityModel
from census_weights.settings.expressions import Expression

if TYPE_CHECKING:
    ModelName = str
else:
    ModelName = Literal[*PROPENSITY_MODELS]


class Covariate(Expression):
    """A trait of the household. Text is a category."""

    summary: Literal["mean", "max", "min", "sum"] = "mean"
    """How the members' values make the household's."""


class Propensity(Section):
    model: ModelName = "dual_system"
    min_web_households: int = Field(default=30, ge=1)
    max_rings: int = Field(default=3, ge=0, le=20)
    weight_cap: float | None = Field(default=2.5, ge=1)
    covariates: Annotated[dict[str, Covariate], MayBeEmpty] = {}

    @property
    def capabilities(self) -> PropensityModel:
        return PROPENSITY_MODELS[self.model]

    @field_validator("covariates")
    @classmethod
    def _names_make_distinct_terms(cls, value: dict[str, Covariate]) -> dict[str, Covariate]:
        for name in value:
            if not name.strip() or set(name) & set("()="):
                raise ValueError(f"name `{name}` in words, without brackets or `=`")
        return value


class Locality(Section):
    factor_bounds: Bounds | None = (0.8, 1.25)
    growth_bounds: Bounds | None = (0.7, 2.0)
