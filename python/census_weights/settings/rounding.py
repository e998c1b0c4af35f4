"""Settings of the integer weights."""

from pydantic import Field

from census_weights.settings.base import Section


class Rounding(Section):
    seed: int = Field(default=1, ge=0)
