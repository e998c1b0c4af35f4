"""SQL that the user writes over persons or households."""

from typing import Literal

from pydantic import Field

from census_weights.settings.base import Section


class Expression(Section):
    """A condition or a value for each record of `unit`."""

    unit: Literal["person", "household"] = "person"
    sql: str = Field(min_length=1)
