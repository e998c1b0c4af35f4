"""Settings of the calibration."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from census_weights.settings.base import Bounds, MayBeEmpty, Section
from census_weights.settings.inputs import Text

MOST_MISSED_MEMBERS = 0.3
SIZES_CONTROL = "missed_members"
"""The control of a release whose totals are the households by size."""


class CalibrationRules(Section):
    """The cells and bounds of a department."""

    g_bounds: Bounds | None = (0.3, 3.0)
    weight_bounds: Bounds | None = (0.1, 6.0)
    min_cell_households: int = Field(default=10, ge=1)
    cell_ratio_bounds: Bounds | None = (0.5, 2.0)
    cells: Literal["sex_age", "sex", "total"] = "sex_age"
    age_width: int = Field(default=1, ge=1, le=150)


class Calibration(CalibrationRules):
    distance: Literal["linear", "raking", "logit"] = "linear"
    adjust: Literal["all", "omitted"] = "all"
    missed_members: Literal["survey"] | float | None = None
    max_joint_totals: int = Field(default=3000, ge=1)
    by_department: Annotated[dict[Text, CalibrationRules], MayBeEmpty] = {}

    @property
    def reads_missed_members(self) -> bool:
        """Whether the survey says what share of the members was left out."""
        return self.missed_members == "survey"

    @property
    def missed_share(self) -> float | None:
        """The share that is given for everybody."""
        return None if isinstance(self.missed_members, str) else self.missed_members

    @field_validator("missed_members", mode="before")
    @classmethod
    def _survey_or_share(cls, value: Any) -> Any:
        if value in (None, "survey"):
            return value
        try:
            if 0 <= (share := float(value)) < MOST_MISSED_MEMBERS:
                return share or None
        except (TypeError, ValueError):
            pass
        raise ValueError(
            f"write survey, a share under {MOST_MISSED_MEMBERS} such as 0.02, or null for neither"
        )

    @field_validator("by_department")
    @classmethod
    def _inherit(
        cls, departments: dict[str, CalibrationRules], info: ValidationInfo
    ) -> dict[str, CalibrationRules]:
        """What a department leaves unsaid is as in the rest of the country."""
        general = {key: info.data[key] for key in CalibrationRules.model_fields if key in info.data}
        return {
            name: CalibrationRules(**general | own.model_dump(exclude_unset=True))
            for name, own in departments.items()
        }

    @model_validator(mode="after")
    def _logit_has_bounds(self) -> Self:
        places: dict[str, CalibrationRules] = {"": self, **self.by_department}
        for name, rules in places.items():
            if self.distance == "logit" and not (
                rules.g_bounds and rules.g_bounds[0] < 1 < rules.g_bounds[1]
            ):
                raise ValueError(
                    "the logit distance needs g_bounds on both sides of 1, as in [0.3, 3]"
                    + (name and f", also for department {name}")
                )
        return self
