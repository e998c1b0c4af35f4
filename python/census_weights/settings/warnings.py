"""Thresholds above which a build warns."""

from pydantic import Field

from census_weights.settings.base import Section


class Warnings(Section):
    merged_share: float = Field(default=0.02, ge=0, le=1)
    kish_deff: float = Field(default=1.5, ge=1)
    below_count_share: float = Field(default=0.1, ge=0, le=1)
    unexplained_share: float = Field(default=0.15, gt=0, le=1)
    omitted_share: float = Field(default=0.35, gt=0, le=1)
