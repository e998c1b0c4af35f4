"""How each column is stored in SPSS and Stata, which have only numbers, text and dates."""

from dataclasses import dataclass
from typing import Any

from duckdb import DuckDBPyConnection
from duckdb.sqltypes import DuckDBPyType

from census_weights.common.sql import identifier

# Stata keeps the top of each range for its missing values.
STATA_LARGEST_INTEGER = 2_147_483_620
_INTEGERS = (("tinyint", 1, 100), ("smallint", 2, 32_740), ("integer", 4, STATA_LARGEST_INTEGER))
_EXACT_IN_A_DOUBLE = 2**53
_STATA_LARGEST = 8.988e307


@dataclass(frozen=True)
class Stored:
    """`sql` converts the column; a value takes `memory` bytes on average, and text `longest`."""

    sql: str
    kind: str
    memory: float = 8
    longest: int = 0
    note: str = ""


def plan_storage(
    database: DuckDBPyConnection, source: str, names: list[str], date_sql: str
) -> dict[str, Stored]:
    """Choose from one pass over the values the smallest type that loses nothing."""
    relation = database.sql(source)
    types = dict(zip(relation.columns, relation.types, strict=True))
    probes = ", ".join(_probe(identifier(name), types[name]) for name in names)
    found = database.sql(f"select {probes} {source}").fetchall()[0]
    return {
        name: _stored(identifier(name), types[name], facts, date_sql)
        for name, facts in zip(names, found, strict=True)
    }


def _family(column_type: DuckDBPyType) -> str:
    name = column_type.id
    if name.endswith("int") or name.endswith("integer"):
        return "integer"
    if name.startswith("timestamp"):
        return "timestamp"
    if name in ("float", "double"):
        return "real"
    return name if name in ("boolean", "decimal", "date", "time") else "text"


def _probe(column: str, column_type: DuckDBPyType) -> str:
    family = _family(column_type)
    if family == "integer":
        return f"[min({column})::varchar, max({column})::varchar]"
    if family == "real":
        return f"count(*) filter (not abs({column}) < {_STATA_LARGEST})"
    if family == "decimal":
        return f"count(*) filter (try_cast({column}::double::varchar as {column_type}) != {column})"
    if family in ("date", "timestamp"):
        in_calendar = f"coalesce(year({column}) between 1583 and 9999, false)"
        return f"count({column}) filter (not {in_calendar})"
    if family == "text":
        return f"[max(strlen({column}::varchar)), avg(strlen(coalesce({column}::varchar, '')))]"
    return "null"


def _stored(column: str, column_type: DuckDBPyType, facts: Any, date_sql: str) -> Stored:
    family, text = _family(column_type), f"coalesce({column}::varchar, '')"
    if family == "text":
        return Stored(text, "text", 8 + (facts[1] or 0), int(facts[0] or 0))
    if family == "boolean":
        return Stored(f"{column}::tinyint", "boolean", 2)
    if family == "integer":
        largest = max(abs(int(value or 0)) for value in facts)
        for name, size, limit in _INTEGERS:
            if largest <= limit:
                return Stored(f"{column}::{name}", "integer", size + 1)
        if largest <= _EXACT_IN_A_DOUBLE:
            return Stored(f"{column}::double", "integer")
    elif family == "real":
        note = f"{facts:,} infinite or NaN value(s) are written as missing" if facts else ""
        finite = f"case when abs({column}) < {_STATA_LARGEST} then {column}::double end"
        return Stored(finite, "number", note=note)
    elif not facts:
        if family == "decimal":
            return Stored(f"{column}::varchar::double", "number")
        if family == "date":
            return Stored(date_sql.format(column), family)
        return Stored(f"{column}::{family}", family)
    return Stored(
        text, "text", 32, note="written as text, since a number would not hold every value"
    )
