"""Finds values of the users' numeric columns that look like codes for "no answer"."""

import math
from collections.abc import Iterator
from itertools import compress
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.sql import identifier, is_number_id
from census_weights.inputs.wording.usual_codes import possible_codes

CODES = pa.schema(
    {
        "unit": pa.string(),
        "column_name": pa.string(),
        "codes": pa.list_(pa.float64()),
        "records": pa.int64(),
        "smallest_other": pa.float64(),
        "largest_other": pa.float64(),
    }
)
# Standard columns have their own checks, and an age of 99 is an age.
STANDARD = ("age", "visits")
# A code stands apart if it is this many times the largest other value.
DISTANCE = 1.5
_POSSIBLE = {float(code) for digits in range(1, 11) for code in possible_codes(digits)}
HIGH_CODES = {code for code in _POSSIBLE if code > 0}
LOW_CODES = {code for code in _POSSIBLE if -1e6 < code < 0}
_CODES = sorted(HIGH_CODES | LOW_CODES)


def find_missing_codes(persons: DuckDBPyRelation, households: DuckDBPyRelation) -> pa.Table:
    """A row per column that holds such codes."""
    rows = [
        {"unit": unit} | row
        for unit, records in (("person", persons), ("household", households))
        for row in _suspects(records)
    ]
    return pa.Table.from_pylist(rows, CODES)


def _suspects(records: DuckDBPyRelation) -> Iterator[dict[str, Any]]:
    """Each pass looks only at the columns that the one before has left in doubt."""
    names = [
        name
        for name, kind in zip(records.columns, records.types, strict=True)
        if is_number_id(kind.id) and name not in STANDARD
    ]
    ranges = _aggregate(records, dict.fromkeys(names, "[min({0})::double, max({0})::double]"))
    names = [name for name, (low, high) in ranges.items() if _may_end_in_a_code(low, high)]
    # DuckDB's memory grows with the square of the number of aggregates that have a `filter`.
    is_code = f"{{0}}::double in {tuple(_CODES)}"
    other = f"case when not ({is_code} or isnan({{0}}::double)) then {{0}}::double end"
    others = _aggregate(records, dict.fromkeys(names, f"[min({other}), max({other})]"))
    apart = {name: _codes_apart(*ranges[name], *others[name]) for name in names}
    counting = {
        name: f"[{', '.join(f'sum(({{0}}::double = {code})::integer)' for code in codes)}]"
        for name, codes in apart.items()
        if codes
    }
    for name, counts in _aggregate(records, counting).items():
        if any(counts):
            yield {
                "column_name": name,
                "codes": list(compress(apart[name], counts)),
                "records": sum(counts),
                "smallest_other": others[name][0],
                "largest_other": others[name][1],
            }


def _codes_apart(low: float, high: float, smallest: float, largest: float | None) -> list[float]:
    """The codes from `low` to `high` that lie far from the other values, if there are any."""
    return [
        code
        for code in _CODES
        if largest is not None
        and not (code < low or code > high)
        and (code >= DISTANCE * largest if code > 0 else _is_far_below(code, smallest, largest))
    ]


def _may_end_in_a_code(low: float | None, high: float | None) -> bool:
    """NaN is the greatest double, and so hides the value that comes next."""
    return low in LOW_CODES or high in HIGH_CODES or (high is not None and math.isnan(high))


def _is_far_below(code: float, smallest: float, largest: float) -> bool:
    """A scale of -1, 0 and 1 has no code in it."""
    return smallest >= 0 and (code, largest) != (-1, 1)


def _aggregate(records: DuckDBPyRelation, templates: dict[str, str]) -> dict[str, Any]:
    if not templates:
        return {}
    aggregates = ", ".join(sql.format(identifier(name)) for name, sql in templates.items())
    return dict(zip(templates, records.aggregate(aggregates).fetchall()[0], strict=True))
