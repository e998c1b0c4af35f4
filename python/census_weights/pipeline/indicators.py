"""Checks the indicators and domains of `census.yml` against the data, and plans their sums."""

import math
import re
from contextlib import suppress
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.errors import did_you_mean
from census_weights.common.sql import identifier
from census_weights.settings.estimation import Indicator
from census_weights.settings.schema import Settings

PLAN = pa.schema(
    {
        "indicator": pa.string(),
        "label": pa.string(),
        "unit": pa.string(),
        "evaluated_on": pa.string(),
        "value_sql": pa.string(),
        "value_type": pa.string(),
        "numerator_key": pa.int32(),
        "denominator_key": pa.int32(),
        "is_proportion": pa.bool_(),
        "problem": pa.string(),
    }
)


def plan_indicators(
    persons: DuckDBPyRelation, households: DuckDBPyRelation, settings: Settings
) -> pa.Table:
    """A row per indicator, and one per domain that is not a column.

    Indicators that are null for the same records share a denominator, which is then summed once.
    """
    columns = {name.lower() for name in persons.columns}
    rows: list[dict[str, Any]] = [
        {"problem": _unknown_domain(domain, persons.columns)}
        for domain in settings.domains
        if domain.lower() not in columns
    ]
    domains = [identifier(domain) for domain in settings.domains if domain.lower() in columns]
    denominators: dict[tuple[Any, ...], int] = {}
    planned = [
        {"indicator": name, "label": indicator.label or name, "numerator_key": position}
        | _evaluation(indicator, persons, households)
        for position, (name, indicator) in enumerate(settings.indicators.items(), 1)
    ]
    for level, records in (("person", persons), ("household", households)):
        own = [row for row in planned if row["evaluated_on"] == level]
        identity = ", ".join(["household_key", *(domains if level == "person" else [])])
        try:
            profiles = _profiles(records, own, identity)
        except duckdb.Error:
            profiles = [_profile_or_problem(records, row, identity) for row in own]
        for row, profile in zip(own, profiles, strict=True):
            if isinstance(profile, str):
                row["problem"] = profile
            elif math.inf in map(abs, profile[2:]):
                row["problem"] = (
                    f"census.yml: `indicators.{row['indicator']}.sql` is infinite for some "
                    f"{level}s. If it divides by zero, write the divisor as nullif(x, 0)."
                )
            else:
                *nulls, lowest, highest = profile
                row["is_proportion"] = lowest >= 0 and highest <= 1
                key = len(settings.indicators) + len(denominators) + 1
                row["denominator_key"] = denominators.setdefault((row["unit"], *nulls), key)
        rows += own
    return pa.Table.from_pylist(rows, PLAN)


def _evaluation(
    indicator: Indicator, persons: DuckDBPyRelation, households: DuckDBPyRelation
) -> dict[str, str]:
    """Conditions are counted as integers, which take half the memory of doubles."""
    # The line break ends a comment that the expression may close with.
    expression, unit = f"({indicator.sql}\n)", indicator.unit
    level, value, kind = unit, f"nullif(cast({expression} as double), 'nan')", "double"
    with suppress(duckdb.Error):
        if (persons if unit == "person" else households).select(expression).types == ["BOOLEAN"]:
            value, kind = f"cast({expression} as integer)", "integer"
            if _is_about_households(expression, persons, households):
                level = "household"
    return {"unit": unit, "evaluated_on": level, "value_sql": value, "value_type": kind}


def _is_about_households(
    condition: str, persons: DuckDBPyRelation, households: DuckDBPyRelation
) -> bool:
    """Whether all the members of a household must meet the condition, or fail it, together."""
    # Without a column called `user`, that word is a function; `columns(…)` names columns unseen.
    personal = {"columns", *persons.columns} - set(households.columns)
    if any(re.search(rf"\b{re.escape(name)}\b", condition, re.IGNORECASE) for name in personal):
        return False
    try:
        # A filter refuses window functions, whose value depends on what the rows are.
        return bool(households.filter(condition).columns)
    except duckdb.Error:
        return False


def _profiles(records: DuckDBPyRelation, rows: list[dict[str, Any]], identity: str) -> list[Any]:
    """Per indicator: how many values are null, a fingerprint of which, and their range."""
    if not rows:
        return []
    values = ", ".join(f"{row['value_sql']} as v{index}" for index, row in enumerate(rows))
    profiles = ", ".join(
        f"(count(*) - count(v{index}), sum(if(v{index} is null, identity >> 32, 0)), "
        f"coalesce(min(v{index}), 0), coalesce(max(v{index}), 0))"
        for index in range(len(rows))
    )
    evaluated = records.select(f"hash({identity}) as identity, {values}")
    return list(evaluated.aggregate(profiles).fetchall()[0])


def _profile_or_problem(records: DuckDBPyRelation, row: dict[str, Any], identity: str) -> Any:
    try:
        return _profiles(records, [row], identity)[0]
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        reason = " ".join(str(error).split("LINE ")[0].split())
        return (
            f"census.yml: `indicators.{row['indicator']}.sql` cannot be computed for each "
            f"{row['unit']}: {reason} Write a yes/no or numeric expression over the columns of "
            f"weighted_{row['unit']}s."
        )


def _unknown_domain(domain: str, columns: list[str]) -> str:
    return (
        f"census.yml: `domains` names `{domain}`, which is not a column of persons or households. "
        + (did_you_mean(domain, columns) or "Add it under `inputs`, or remove it.")
    )
