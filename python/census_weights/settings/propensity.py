"""Settings of stage one."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, ValidationInfo, field_validator

from census_weights.settings.base import Bounds, MayBeEmpty, Section
from census_weights.settings.capabilities import PROPENSITY_MODELS, PropensityModel
from census_weights.settings.expressions import Expression
from census_weights.settings.inputs import Text

if TYPE_CHECKING:
    ModelName = str
else:
    ModelName = Literal[*PROPENSITY_MODELS]


class Covariate(Expression):
    """A trait of the household. Text is a category."""

    summary: Literal["mean", "max", "min", "sum"] = "mean"
    """How the members' values make the household's."""


class MissedLinks(Section):
    """The share of the contacted web households that were not linked."""

    rate: float = Field(default=0, ge=0, lt=1)
    se: float = Field(default=0, ge=0, lt=1)


class Propensity(Section):
    model: ModelName = "dual_system"
    min_web_households: int = Field(default=30, ge=1)
    max_rings: int = Field(default=3, ge=0, le=20)
    weight_cap: float | None = Field(default=2.5, ge=1)
    covariates: Annotated[dict[str, Covariate], MayBeEmpty] = {}
    columns: Literal["all"] | list[Text] = []
    exclude_columns: list[Text] = []
    sample_households: int = Field(default=200_000, ge=1000)
    missed_links: MissedLinks = MissedLinks()

    @property
    def capabilities(self) -> PropensityModel:
        return PROPENSITY_MODELS[self.model]

    @property
    def fits_answers(self) -> bool:
        """Whether the questionnaire's answers are regressed for the whole country."""
        return bool(self.columns) and self.capabilities.regresses_captures

    @field_validator("columns", "exclude_columns", mode="before")
    @classmethod
    def _one_name_is_a_list(cls, value: Any, field: ValidationInfo) -> Any:
        if value is None:
            return []
        if isinstance(value, list) and all(isinstance(name, str | int) for name in value):
            return value
        if not isinstance(value, str):
            raise ValueError("write a list of column names, such as [tenure, rooms]")
        return value if (field.field_name, value) == ("columns", "all") else [value]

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
