"""Gives SPSS and Stata variables their value labels and their codes for no answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from string import ascii_lowercase
from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.common.sql import identifier
from census_weights.export.labels import ColumnLabels, as_number
from census_weights.export.storage import STATA_LARGEST_INTEGER, Stored

_SPSS_MISSING_CODES, _SPSS_MISSING_BYTES = 3, 8


@dataclass
class Variable:
    """`column` is the one that it comes from; `tag_sql` gives a record's Stata missing value."""

    column: str
    stored: Stored
    label: str = ""
    values: dict[Any, str] = field(default_factory=dict)
    missing: list[Any] = field(default_factory=list)
    tag_sql: str | None = None


def label_variables(
    database: DuckDBPyConnection,
    storage: Mapping[str, Stored],
    labels: Mapping[str, ColumnLabels],
    suffix: str,
) -> dict[str, Variable]:
    """A variable per column. A column of missing codes is folded into its own where it can be."""
    variables, folded = {}, set()
    for column, stored in storage.items():
        own = labels[column]
        variable = variables[column] = Variable(column, stored, own.label or "")
        if stored.kind == "boolean":
            variable.values = {0: own.of("false") or "false", 1: own.of("true") or "true"}
            continue
        if own.missing and (
            _declare_in_spss(database, variable, own)
            if suffix == "sav"
            else _declare_in_stata(variable, own)
        ):
            folded.add(own.missing_column)
        tagged = own.missing if variable.missing and suffix == "dta" else ()
        codes = {
            code: _typed(code, stored.kind, suffix) for code in own.values if code not in tagged
        }
        variable.values |= {
            value: own.values[code] for code, value in codes.items() if value is not None
        }
        if own.has_local_codes or None in codes.values():
            name = f"{column}_label"
            while name in labels:
                name += "_"
            variables[name] = _encoded(own)
            if own.has_local_codes:
                variable.values = {}
    return {name: variable for name, variable in variables.items() if name not in folded}


def _typed(code: str, kind: str, suffix: str) -> str | int | float | None:
    """The code as the variable holds it; None if the format cannot label it."""
    if kind == "text":
        return code if suffix == "sav" else None
    number = as_number(code) if kind in ("integer", "number") else None
    if number is None:
        return None
    if number == int(number) and abs(number) <= STATA_LARGEST_INTEGER:
        return int(number)
    return float(number) if suffix == "sav" else None


def _encoded(own: ColumnLabels) -> Variable:
    """The labels as a numbered variable of their own, as Stata's `encode` would make it."""
    numbers = {code: number for number, code in enumerate(own.values, 1)}
    note = f"holds the labels of {own.name}, whose codes this format cannot label"
    stored = Stored(own.lookup_sql(numbers, "integer"), "integer", 5, note=note)
    return Variable(
        own.name, stored, own.label or own.name, dict(enumerate(own.values.values(), 1))
    )


def _declare_in_spss(database: DuckDBPyConnection, variable: Variable, own: ColumnLabels) -> bool:
    """SPSS takes three codes, or a range of numbers and one code."""
    stored = variable.stored
    codes: list[Any] = [_typed(code, stored.kind, "sav") for code in own.missing]
    if None in codes:
        return False
    if stored.kind == "text":
        if len(codes) > _SPSS_MISSING_CODES or any(
            len(code.encode()) > _SPSS_MISSING_BYTES for code in codes
        ):
            return False
        variable.missing = codes
    elif len(codes) <= _SPSS_MISSING_CODES:
        variable.missing = codes
    else:
        codes.sort()
        for ranged, single in ((codes, []), (codes[1:], codes[:1]), (codes[:-1], codes[-1:])):
            inside = f"{identifier(own.name)} between {ranged[0]} and {ranged[-1]}"
            if not database.sql(f"from weighted_persons where {inside} limit 1").fetchall():
                variable.missing = [{"lo": ranged[0], "hi": ranged[-1]}, *single]
                break
        else:
            return False
    if own.missing_column and stored.kind == "text":
        variable.stored = replace(stored, sql=f"coalesce({own.code_sql}, '')")
    elif own.missing_column:
        sql = f"coalesce({stored.sql}::double, {identifier(own.missing_column)}::double)"
        variable.stored = replace(stored, sql=sql, memory=8)
    return True


def _declare_in_stata(variable: Variable, own: ColumnLabels) -> bool:
    """Stata's numbers have the missing values .a to .z."""
    if variable.stored.kind not in ("integer", "number") or len(own.missing) > len(ascii_lowercase):
        return False
    free = (letter for letter in ascii_lowercase if f".{letter}" not in own.missing)
    tags = {
        code: code[1] if code in [f".{letter}" for letter in ascii_lowercase] else next(free)
        for code in own.missing
    }
    variable.missing = list(tags.values())
    variable.values = {tag: own.of(code) or code for code, tag in tags.items()}
    changes = ", ".join(f"{code} is .{tag}" for code, tag in tags.items() if code != f".{tag}")
    notes = [variable.stored.note, changes and f"the missing code {changes}"]
    variable.stored = replace(variable.stored, note="; ".join(filter(None, notes)))
    if own.missing_column:
        variable.tag_sql = own.lookup_sql(tags, "varchar")
        variable.stored = replace(variable.stored, memory=40)
    return True
