"""Settings that say where the inputs are and how to read them."""

import re
from typing import Annotated, Any, Literal, Self
from warnings import filterwarnings

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from census_weights.settings.base import Section

# How R, data frames, databases, Stata and spreadsheets write a value that is not there.
BLANKS = (
    *("NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "\\N", "."),
    *("#N/A", "#N/D", "#NULL!", "#¡NULO!", "#DIV/0!", "#¡DIV/0!"),
)
# Ends a meaning that `init` guessed.
UNCONFIRMED = "?"


def _as_text(value: Any) -> Any:
    """Settings given in Python or with `--vars` may have a number where a code is meant."""
    return str(value).lower() if isinstance(value, bool | int | float) else value


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _for_all_columns(value: Any) -> Any:
    return value if isinstance(value, dict) else {"*": [] if value is None else value}


def bare_path(value: Any) -> Any:
    """Text in the place of an input is its `path`."""
    return {"path": value} if isinstance(value, str) else value


def _as_row_range(value: Any) -> str:
    text = "-".join(map(str, _as_list(value))).replace(" ", "")
    found = re.fullmatch(r"([1-9]\d*)(?:-(\d*))?", text)
    if not found or (found[2] and int(found[2]) <= int(found[1])):
        raise ValueError("write the header's row and the last row, as in 7-171, or 7- for the rest")
    return f"{found[1]}-{found[2] or ''}"


def _known_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise ValueError("write an encoding such as utf-8, utf-16, latin-1 or cp1252") from None
    return name


def _confirmed(codes: dict[str, dict[str, str | None]]) -> dict[str, dict[str, str | None]]:
    if any(meaning and meaning.endswith(UNCONFIRMED) for meaning in codes.get("sex", {}).values()):
        raise ValueError(
            "the meanings of the codes of sex are a guess, and a wrong one would swap men and "
            f"women. Check them against the questionnaire, then remove each `{UNCONFIRMED}`"
        )
    return codes


Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[list[Text], BeforeValidator(_as_list)]
Rows = Annotated[str, BeforeValidator(_as_row_range)]


class ColumnSource(Section):
    """Where a standard column comes from: columns of the file, an SQL expression or a constant."""

    column: Texts | None = None
    sql: Text | None = None
    value: Text | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_name(cls, value: Any) -> Any:
        return value if isinstance(value, dict | ColumnSource | None) else {"column": value}

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(map(bool, (self.column, self.sql, self.value))) != 1:
            raise ValueError("write a column's name, a list of names, {sql: ...} or {value: ...}")
        return self


class Block(Section):
    """A table within a file."""

    path: str | None = None
    member: str | None = None
    sheet: Text | None = None
    rows: Rows | None = None
    columns: dict[str, ColumnSource] = Field(default_factory=dict)


class Input(Block):
    """One input. Whatever is left out is worked out from the file."""

    where: str | None = None
    codes: Annotated[dict[str, dict[Text, Text | None]], AfterValidator(_confirmed)] = Field(
        default_factory=dict
    )
    missing: Annotated[dict[Text, Texts], BeforeValidator(_for_all_columns)] = Field(
        default_factory=dict
    )
    blanks: Texts = Field(default_factory=lambda: list(BLANKS))
    encoding: Annotated[str, AfterValidator(_known_encoding)] | None = None
    delimiter: str | None = Field(default=None, min_length=1, max_length=1)
    decimal: Literal[".", ","] | None = None
    units: dict[str, Annotated[float, Field(gt=0, allow_inf_nan=False)]] = Field(
        default_factory=dict
    )
    header_rows: int | None = Field(default=None, ge=1, le=10)
    multiline_cells: bool = False
    comment: str | None = Field(default=None, min_length=1)
    dictionary: str | None = None
    record: Text | None = None

    def each_block(self) -> list[Self]:
        return [self]

    def own_sql(self) -> list[str]:
        """The expressions of `where` and `columns`, which use the file's own headings."""
        written = [self.where, *(source.sql for source in self.columns.values())]
        return [sql for sql in written if sql]


class Persons(Input):
    unknown_age_or_sex: Literal["stop", "impute"] = "stop"
    household_columns: Texts = []


class TotalsInput(Input):
    """A published table, which may come in blocks and may print its own totals."""

    blocks: list[Block] = Field(default_factory=list)
    check_totals: bool = True
    scale: float = Field(default=1, gt=0)
    unknown_age: Literal["spread", "drop"] = "spread"
    unlisted: Literal["stop", "spread"] = "stop"

    def each_block(self) -> list[Self]:
        return [
            self.model_copy(
                update=block.model_dump(exclude_none=True)
                | {"columns": self.columns | block.columns}
            )
            for block in self.blocks
        ] or [self]


class Rates(Input):
    """A survey's rates. `confidence` is that of their intervals or margins of error."""

    confidence: float = Field(default=0.95, gt=0.5, lt=1)


class Shapes(Input):
    tolerance_metres: float = Field(default=2.0, gt=0, le=1000)


# pydantic takes the input of this name for the method that every abstract class has.
filterwarnings("ignore", 'Field name "register" in "Inputs"', UserWarning)


class Inputs(Section):
    """One entry per input."""

    persons: Persons = Persons()
    households: Input = Input()
    benchmarks: TotalsInput = TotalsInput()
    department_totals: TotalsInput = TotalsInput()
    base_population: TotalsInput = TotalsInput()
    demographic_components: TotalsInput = TotalsInput()
    segments: Input = Input()
    segment_neighbours: Input = Input()
    segment_shapes: Shapes = Shapes()
    locality_benchmarks: Input = Input()
    omission_rates: Rates = Rates()
    pes: Rates = Rates()
    pes_households: Input = Input()
    pes_enumerations: Input = Input()
    pes_persons: Input = Input()
    pes_person_enumerations: Input = Input()
    sex_ratios: Input = Input()
    administrative_persons: Input = Input()
    pes_records: Input = Input()
    register: Input = Input()
    direct_estimates: Input = Input()

    @model_validator(mode="before")
    @classmethod
    def _bare_paths(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return {name: bare_path(entry) for name, entry in value.items()}
