"""Checks the indicators and domains of `census.yml` against the data, and plans their sums."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.errors import did_you_mean
from census_weights.common.phrases import quotes_hint
from census_weights.common.places import AREAS
from census_weights.common.sql import as_double, enclosed, identifier
from census_weights.dbt_support.distribution import rows_by_part
from census_weights.pipeline.expressions import is_condition, reason_of
from census_weights.pipeline.stand_ins import reads_weights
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
        "is_count": pa.bool_(),
        "problem": pa.string(),
        "warning": pa.string(),
    }
)
DOMAINS = pa.schema(
    {
        "domain_position": pa.int32(),
        "domain": pa.string(),
        "unit": pa.string(),
        "problem": pa.string(),
        "is_place": pa.bool_(),
    }
)


class Profile(NamedTuple):
    """What an indicator's values are like. The range is null where every value is."""

    nulls: int
    null_fingerprint: int
    lowest: float | None
    highest: float | None
    is_binary: bool | None


def plan_domains(
    persons: DuckDBPyRelation, households: DuckDBPyRelation, settings: Settings
) -> pa.Table:
    """A row for the country, and one per domain."""
    units = {name.lower(): "person" for name in persons.columns}
    units |= {name.lower(): "household" for name in households.columns}
    rows: list[dict[str, Any]] = [{"domain_position": 0, "domain": "all", "unit": "household"}]
    for position, domain in enumerate(settings.domains, 1):
        unit = units.get(domain.lower())
        problem = None if unit else _unknown_domain(domain, persons.columns)
        row = position, domain, unit, problem, unit == "household" and domain.lower() in AREAS
        rows.append(dict(zip(DOMAINS.names, row, strict=True)))
    return pa.Table.from_pylist(rows, DOMAINS)


def plan_indicators(
    persons: DuckDBPyRelation, households: DuckDBPyRelation, settings: Settings
) -> pa.Table:
    """A row per indicator.

    Indicators that are null for the same records share a denominator, which is then summed once.
    """
    columns = {name.lower() for name in persons.columns}
    domains = [identifier(domain) for domain in settings.domains if domain.lower() in columns]
    denominators: dict[tuple[Any, ...], int] = {}
    rows: list[dict[str, Any]] = [
        {"indicator": name, "label": indicator.label or name, "numerator_key": position}
        | _evaluation(indicator, persons, households)
        for position, (name, indicator) in enumerate(settings.indicators.items(), 1)
    ]
    for level, records in (("person", persons), ("household", households)):
        own = [row for row in rows if row["evaluated_on"] == level]
        identity = ", ".join(["household_key", *(domains if level == "person" else [])])
        profiles: Sequence[Profile | str]
        try:
            profiles = _profiles(records, own, identity)
        except duckdb.Error:
            profiles = [_profile_or_problem(records, row, identity) for row in own]
        for row, profile in zip(own, profiles, strict=True):
            if isinstance(profile, str):
                row["problem"] = profile
                continue
            # A null household stands for all its members, so the level is part of the pattern.
            nulls: tuple[Any, ...] = (level, *profile[:2]) if profile.nulls else ()
            if reads_weights(row["value_sql"]) or any(map(reads_weights, domains)):
                nulls = (row["indicator"],)
            key = len(rows) + len(denominators) + 1
            row["denominator_key"] = denominators.setdefault((row["unit"], *nulls), key)
            row |= _judged(row, profile)
    return pa.Table.from_pylist(rows, PLAN)


def _judged(row: dict[str, Any], profile: Profile) -> dict[str, Any]:
    """What kind of number the indicator is, and what is wrong or odd about it."""
    setting, unit = f"census.yml: `indicators.{row['indicator']}.sql`", row["unit"]
    is_yes_no = row["value_type"] == "integer"
    if reads_weights(row["value_sql"]):
        return {"is_proportion": is_yes_no, "is_count": is_yes_no}
    lowest, highest = profile.lowest or 0, profile.highest or 0
    verdict: dict[str, Any] = {
        "is_proportion": lowest >= 0 and highest <= 1,
        "is_count": profile.is_binary is not False,
    }
    if math.inf in (-lowest, highest):
        verdict["problem"] = (
            f"{setting} is infinite for some {unit}s. If it divides by zero, write the divisor as "
            "nullif(x, 0)."
        )
    elif profile.highest is None:
        verdict["warning"] = (
            f"{setting} is null for every {unit}, so it has no estimate. Check that its columns "
            "have values, and that `missing` does not remove them all."
        )
    elif lowest == highest == 0:
        verdict["warning"] = (
            f"{setting} is {'never true' if is_yes_no else 'never other than 0'}, so it is "
            "published as 0. Check its codes against the data: text is compared exactly."
        )
    return verdict


def _evaluation(
    indicator: Indicator, persons: DuckDBPyRelation, households: DuckDBPyRelation
) -> dict[str, str]:
    """Conditions are counted as integers, which take half the memory of doubles."""
    expression, unit = enclosed(indicator.sql), indicator.unit
    level, value, kind = unit, as_double(indicator.sql), "double"
    with suppress(duckdb.Error):
        if is_condition(persons if unit == "person" else households, indicator.sql):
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


def _profiles(
    records: DuckDBPyRelation, rows: list[dict[str, Any]], identity: str
) -> list[Profile]:
    if not rows:
        return []
    values = ", ".join(f"{row['value_sql']} as v{index}" for index, row in enumerate(rows))
    profiles = ", ".join(
        f"(count(*) - count(v{index}), sum(if(v{index} is null, identity >> 1, 0)), "
        f"min(v{index}), max(v{index}), bool_and(v{index} = 0 or v{index} = 1))"
        for index in range(len(rows))
    )
    evaluated = records.select(f"hash({identity}) as identity, {values}")
    by_indicator = zip(*rows_by_part(evaluated.aggregate(profiles)), strict=True)
    return [_combined(parts) for parts in by_indicator]


def _combined(parts: Sequence[tuple[Any, ...]]) -> Profile:
    nulls, fingerprints, lows, highs, are_binary = (
        [value for value in values if value is not None] for values in zip(*parts, strict=True)
    )
    is_binary = all(are_binary) if are_binary else None
    return Profile(
        sum(nulls), sum(fingerprints), min(lows, default=None), max(highs, default=None), is_binary
    )


def _profile_or_problem(
    records: DuckDBPyRelation, row: dict[str, Any], identity: str
) -> Profile | str:
    try:
        return _profiles(records, [row], identity)[0]
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        reason = reason_of(error)
        return (
            f"census.yml: `indicators.{row['indicator']}.sql` cannot be computed for each "
            f"{row['unit']}: {reason} Write a yes/no or numeric expression over the columns of "
            f"weighted_{row['unit']}s. {quotes_hint(row['value_sql'], reason)}"
        ).rstrip()


def _unknown_domain(domain: str, columns: list[str]) -> str:
    return (
        f"census.yml: `domains` names `{domain}`, which is not a column of persons or households. "
        + (did_you_mean(domain, columns) or "Add it under `inputs`, or remove it.")
    )
