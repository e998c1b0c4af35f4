"""The names that people read in place of columns and codes."""

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import BeforeValidator, model_validator

from census_weights.settings.base import Section, empty_if_none
from census_weights.settings.inputs import Text


class Label(Section):
    """A column's name for readers, and the names of its codes. Bare text is the `label`."""

    label: Text | None = None
    values: dict[Text, Text] = {}

    @model_validator(mode="before")
    @classmethod
    def _bare_text(cls, value: Any) -> Any:
        return {"label": value} if isinstance(value, str | int | float) else value


class ColumnLabel(Label):
    """`values_from` is a column that holds the name of each code; `values` override it."""

    values_from: Text | None = None


def column_named(name: str, columns: Iterable[str]) -> str | None:
    """The column that a name in census.yml means: in any case, and `segment` for `segment_id`."""
    lowered = {column.lower(): column for column in columns}
    return lowered.get(name.lower()) or lowered.get(f"{name.lower()}_id")


def _one_per_column(value: Any) -> Any:
    if not isinstance(value, dict):
        return empty_if_none(value)
    seen: dict[str, Any] = {}
    for name in value:
        if (earlier := seen.setdefault(str(name).lower(), name)) != name:
            raise ValueError(f"`{earlier}` and `{name}` are one column, so keep one of them")
    return value


Labels = Annotated[dict[Text, ColumnLabel], BeforeValidator(_one_per_column)]
