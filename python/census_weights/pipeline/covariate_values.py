"""Tries a covariate's SQL on the records, and finds its kind and categories."""

from dataclasses import dataclass, field
from typing import Any

import duckdb
from duckdb import DuckDBPyRelation

from census_weights.common.phrases import quotes_hint
from census_weights.common.sql import enclosed
from census_weights.dbt_support.distribution import rows_by_part
from census_weights.pipeline.expressions import reason_of
from census_weights.settings.propensity import Covariate

MOST_CATEGORIES = 500
LARGEST_VALUE = 1e18
_WHOLE = {"tinyint", "smallint", "integer", "bigint", "utinyint", "usmallint", "uinteger"}
_NUMBERS = _WHOLE | {"boolean", "ubigint", "hugeint", "uhugeint", "float", "double", "decimal"}


@dataclass
class Planned:
    covariate: str
    kind: str = "number"
    is_built_in: bool = False
    unit: str = "household"
    value_sql: str = "1"
    summary_sql: str | None = None
    """An aggregate over the members, in which `{0}` stands for their values."""
    categories: list[str] = field(default_factory=list)
    is_share: bool = False
    """A condition, whose value for a household is between 0 and 1."""
    problem: str | None = None
    section: str = "propensity"
    """That of census.yml which has it."""


def describe(
    name: str, given: Covariate, records: DuckDBPyRelation, section: str = "propensity"
) -> Planned:
    row = Planned(name, unit=given.unit, section=section)
    expression = enclosed(given.sql)
    try:
        # A filter refuses aggregates, and windows, whose value depends on what the rows are.
        records.filter(f"{expression} is null")
        types = records.select(expression).types
    except duckdb.Error as error:
        row.problem = _cannot_compute(row, error, given.sql)
        return row
    kind = types[0].id if len(types) == 1 else "several columns"
    if kind in ("varchar", "enum"):
        row.kind = "shares" if (given.unit, given.summary) == ("person", "mean") else "category"
        row.value_sql = f"cast({expression} as varchar)"
        row.summary_sql = f"{'count' if row.kind == 'shares' else given.summary}({{0}})"
        if given.unit == "person" and given.summary == "sum":
            row.problem = (
                f"{_setting(row)} is text, which `summary: sum` cannot add. Choose mean, for each "
                "category's share of the members, or write a condition to count."
            )
    elif kind in _NUMBERS:
        row.is_share = kind == "boolean" and (given.unit, given.summary) != ("person", "sum")
        is_whole = kind == "boolean" or kind in _WHOLE
        cast = f"cast({expression} as {'bigint' if is_whole else 'double'})"
        row.value_sql = cast if is_whole else f"nullif({cast}, 'nan')"
        # Decimals add up to the same in any order of the members, which doubles do not.
        total = "sum({0})" if is_whole else "sum(cast({0} as decimal(38, 15)))"
        row.summary_sql = {
            "mean": f"cast({total} as double) / count({{0}})",
            "sum": total,
        }.get(given.summary, f"{given.summary}({{0}})")
    else:
        row.problem = (
            f"{_setting(row)} gives {kind}. Write a condition, a number, or text for a category."
        )
    return row


def binds(row: Planned, records: DuckDBPyRelation) -> bool:
    try:
        return bool(records.select(row.value_sql).columns)
    except duckdb.Error:
        return False


def evaluate(
    rows: list[Planned], records: DuckDBPyRelation, frame: DuckDBPyRelation | None
) -> None:
    """Runs the expressions on every record, in one scan unless one of them fails.

    With `frame`, categories that only its certainty units have are left out.
    """
    if not rows:
        return
    values = ", ".join(f"{row.value_sql} as v{index}" for index, row in enumerate(rows))
    if frame is None or all(row.kind == "number" for row in rows):
        evaluated = records.select(values)
    else:
        evaluated = records.select(f"household_key, {values}")
        certain = frame.filter("is_certainty").select("household_key")
        evaluated = evaluated.join(certain, "household_key", how="anti")
    profiles = ", ".join(
        f"max(abs(v{index}))"
        if row.kind == "number"
        else f"min(distinct v{index}, {MOST_CATEGORIES + 1})"
        for index, row in enumerate(rows)
    )
    try:
        found = zip(*rows_by_part(evaluated.aggregate(profiles)), strict=True)
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        if len(rows) == 1:
            rows[0].problem = _cannot_compute(rows[0], error, "")
        else:
            for row in rows:
                evaluate([row], records, frame)
        return
    for row, parts in zip(rows, found, strict=True):
        given = [part for part in parts if part]
        profile: Any = (
            max(given, default=0) if row.kind == "number" else sorted(set().union(*given))
        )
        row.problem = _unusable(row, profile)
        if row.kind != "number" and not row.problem:
            row.categories = profile


def _unusable(row: Planned, profile: Any) -> str | None:
    if row.kind == "number" and profile > LARGEST_VALUE:
        return (
            f"{_setting(row)} is infinite or above {LARGEST_VALUE:g} for some {row.unit}s. If it "
            "divides by zero, write the divisor as nullif(x, 0)."
        )
    if row.kind != "number" and len(profile) > MOST_CATEGORIES:
        return (
            f"{_setting(row)} is text with over {MOST_CATEGORIES} different values, such as "
            f"`{profile[0][:40]}`. Group them into fewer categories, or cast it to a number."
        )
    return None


def _setting(row: Planned) -> str:
    return f"census.yml: `{row.section}.covariates.{row.covariate}.sql`"


def _cannot_compute(row: Planned, error: duckdb.Error, sql: str) -> str:
    reason = reason_of(error).replace("WHERE clause", "it").rstrip(".!")
    columns = "persons and households" if row.unit == "person" else "households"
    return (
        f"{_setting(row)} cannot be computed for each {row.unit}: {reason}. Write a condition, a "
        f"number or text over the columns of {columns}. {quotes_hint(sql, str(error))}"
    ).rstrip()
