"""Tables for publication, and the noise that protects them."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from census_weights.settings.base import MayBeEmpty, Section
from census_weights.settings.inputs import Text, Texts
from census_weights.settings.labels import Label

# These name the sheets and the file that describe the tables.
RESERVED_NAMES = ("contents", "notes", "history")
# Under `disclosure.exact`, the whole census.
TOTAL = "total"


class Variable(Label):
    """A classification that the table computes from each record. Bare text is the `sql`."""

    sql: str = Field(min_length=1)

    @model_validator(mode="before")
    @classmethod
    def _bare_text(cls, value: Any) -> Any:
        return {"sql": value} if isinstance(value, str) else value


class Table(Section):
    """The weighted count of `unit` by the values of `rows` and of `columns`."""

    title: Text | None = None
    unit: Literal["person", "household"] = "person"
    rows: Texts = []
    columns: Texts = []
    subset: Text | None = None
    variables: dict[Text, Variable] = {}
    percent: Literal["row", "column", "total"] | None = None
    map: bool = False

    @model_validator(mode="after")
    def _distinct_variables(self) -> Self:
        names = [name.lower() for name in (*self.rows, *self.columns)]
        if not names:
            raise ValueError("give `rows`, `columns` or both")
        if repeated := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"`{repeated[0]}` is named twice, so remove one")
        if self.percent in ("row", "column") and not (
            self.columns if self.percent == "row" else self.rows
        ):
            raise ValueError(f"each figure is all of its {self.percent}, so write `percent: total`")
        if self.map and not self.rows:
            raise ValueError("a map has an area for each row, so put the places under `rows`")
        return self


class NoiseSettings(Section):
    """The noise, in records. Taking counts of 1 and 2 to 0 or 3 needs a variance of 2."""

    max_noise: int = Field(default=5, ge=3, le=50)
    variance: float = Field(default=2.5, ge=2)


class Disclosure(NoiseSettings):
    """Figures by the columns of `exact` alone get no noise. The secret does not depend on them."""

    exact: Texts = []


def _usable_names(tables: dict[str, Table]) -> dict[str, Table]:
    taken = set(RESERVED_NAMES)
    for name in tables:
        if not re.fullmatch(r"\w[\w .-]{0,99}", name):
            raise ValueError(
                f"`{name}` names a file, so use letters, digits and _, and put the rest in `title`"
            )
        if name.lower() in taken:
            raise ValueError(f"the name `{name}` is taken, so choose another")
        taken.add(name.lower())
    return tables


Tables = Annotated[dict[Text, Table], MayBeEmpty, AfterValidator(_usable_names)]
