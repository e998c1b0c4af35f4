"""Settings of the two weighting stages and of estimation."""

from typing import Literal, Self

from pydantic import Field, model_validator

from census_weights.settings.base import Bounds, Section


class Propensity(Section):
    model: Literal[
        "dual_system", "linkage_rate", "external", "none", "hot_deck", "localized_hot_deck"
    ] = "dual_system"
    min_web_households: int = Field(default=30, ge=1)
    max_rings: int = Field(default=3, ge=0, le=20)
    weight_cap: float | None = Field(default=2.5, ge=1)


class Locality(Section):
    factor_bounds: Bounds | None = (0.8, 1.25)
    growth_bounds: Bounds | None = (0.7, 2.0)


class Calibration(Section):
    distance: Literal["linear", "raking", "logit"] = "linear"
    g_bounds: Bounds | None = (0.3, 3.0)
    weight_bounds: Bounds | None = (0.1, 6.0)
    min_cell_households: int = Field(default=10, ge=1)
    cell_ratio_bounds: Bounds | None = (0.5, 2.0)

    @model_validator(mode="after")
    def _logit_has_bounds(self) -> Self:
        if self.distance == "logit" and not (
            self.g_bounds and self.g_bounds[0] < 1 < self.g_bounds[1]
        ):
            raise ValueError("the logit distance needs g_bounds on both sides of 1, as in [0.3, 3]")
        return self


class Variance(Section):
    confidence: float = Field(default=0.95, gt=0, lt=1)
    lonely_segment: Literal["adjust", "certainty", "fail"] = "adjust"


class Rounding(Section):
    seed: int = Field(default=1, ge=0)


class Warnings(Section):
    """Thresholds above which a build warns."""

    merged_share: float = Field(default=0.02, ge=0, le=1)
    kish_deff: float = Field(default=1.5, ge=1)


class Indicator(Section):
    unit: Literal["person", "household"] = "person"
    sql: str = Field(min_length=1)
    label: str | None = None
