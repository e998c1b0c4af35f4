"""Finds values of the users' numeric columns that look like codes for "no answer"."""

import math
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.sql import identifier, is_number_id
from census_weights.inputs.usual_codes import possible_codes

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


def find_missing_codes(persons: DuckDBPyRelation, households: DuckDBPyRelation) -> pa.Table:
    """A row per column that holds such codes."""
    rows = [
        {"unit": unit} | row
        for unit, records in (("person", persons), ("household", households))
        for row in _suspects(records)
    ]
    return pa.Table.from_pylist(rows, CODES)


def _suspects(records: DuckDBPyRelation) -> Iterator[dict[str, Any]]:
    """One pass finds the columns that may end in a code; a second looks at those alone."""
    names = [
        name
        for name, kind in zip(records.columns, records.types, strict=True)
        if is_number_id(kind.id) and name not in STANDARD
    ]
    ranges = _aggregate(records, names, "[min({0})::double, max({0})::double]")
    names = [name for name, (low, high) in ranges.items() if _may_end_in_a_code(low, high)]
    is_code = f"{{0}}::double in {tuple(sorted(HIGH_CODES | LOW_CODES))}"
    is_other = f"not {is_code} and not isnan({{0}}::double)"
    profile = (
        f"(histogram({{0}}::double) filter ({is_code}), "
        f"min({{0}}::double) filter ({is_other}), max({{0}}::double) filter ({is_other}))"
    )
    for name, (counts, smallest, largest) in _aggregate(records, names, profile).items():
        if not counts or largest is None:
            continue
        codes = sorted(
            code
            for code in counts
            if (code >= DISTANCE * largest if code > 0 else _is_far_below(code, smallest, largest))
        )
        if codes:
            yield {
                "column_name": name,
                "codes": codes,
                "records": sum(counts[code] for code in codes),
                "smallest_other": smallest,
                "largest_other": largest,
            }


def _may_end_in_a_code(low: float | None, high: float | None) -> bool:
    """NaN is the greatest double, and so hides the value that comes next."""
    return low in LOW_CODES or high in HIGH_CODES or (high is not None and math.isnan(high))


def _is_far_below(code: float, smallest: float, largest: float) -> bool:
    """A scale of -1, 0 and 1 has no code in it."""
    return smallest >= 0 and (code, largest) != (-1, 1)


def _aggregate(records: DuckDBPyRelation, names: list[str], template: str) -> dict[str, Any]:
    if not names:
        return {}
    aggregates = ", ".join(template.format(identifier(name)) for name in names)
    return dict(zip(names, records.aggregate(aggregates).fetchall()[0], strict=True))
