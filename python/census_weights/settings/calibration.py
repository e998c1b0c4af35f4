"""Settings of the calibration."""

from typing import Literal, Self

from pydantic import Field, model_validator

from census_weights.settings.base import Bounds, Section


class Calibration(Section):
    distance: Literal["linear", "raking", "logit"] = "linear"
    adjust: Literal["all", "omitted"] = "all"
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
