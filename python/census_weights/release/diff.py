"""What changed between two releases."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.release.manifest import Manifest, read_manifest
from census_weights.release.reading import attach, reading, rows
from census_weights.settings.flat import flatten

SHOWN = 10
FACTORS = ("nonresponse_weight", "locality_factor", "g_factor", "integer_weight")

_WEIGHTS = """
select coalesce(b.department, a.department) as place,
    count(*) filter (a.household_id is null) as added,
    count(*) filter (b.household_id is null) as removed,
    count(a.weight + b.weight) as common,
    count(*) filter (a.weight != b.weight) as changed,
    {factors},
    max(abs(b.weight - a.weight)) as largest,
    avg(abs(b.weight - a.weight)) filter (a.weight != b.weight) as typical,
    coalesce(fsum(a.weight), 0) as households_a,
    coalesce(fsum(b.weight), 0) as households_b,
    coalesce(fsum(a.weight * a.household_size), 0) as persons_a,
    coalesce(fsum(b.weight * b.household_size), 0) as persons_b
from census.household_weights as a
full join {other}.household_weights as b on a.household_id = b.household_id
group by rollup (1)
order by place is not null, largest desc nulls last, place
"""

# Sums of doubles differ in their last bits from run to run, and a standard error of 0 by more.
_ESTIMATES = """
create temporary table estimates as
select indicator, statistic, domain, domain_value,
    a.estimate as before, b.estimate as after, a.quality as quality_a, b.quality as quality_b,
    a.records is null as is_added, b.records is null as is_removed,
    a.records + b.records is not null as is_common,
    is_common and coalesce(
        abs(after - before) > 1e-9 * abs(before), before is distinct from after) as has_moved,
    is_common and abs(b.se - a.se) > 1e-6 * greatest(a.se, abs(before)) as has_new_se,
    abs(after - before) / nullif(greatest(a.se, b.se), 0) as distance
from census.indicator_estimates as a
full join {other}.indicator_estimates as b using (indicator, statistic, domain, domain_value)
"""


def compare(first: Path, second: Path) -> dict[str, list[str]]:
    """The changes from one release folder to another, by subject. No change is an empty list."""
    before, after = read_manifest(first), read_manifest(second)
    subjects: dict[str, Callable[[Manifest], Mapping[str, Any]]] = {
        "Inputs": _inputs,
        "Settings": lambda m: {key: _json(value) for key, value in flatten(m.settings).items()},
        "Versions": lambda m: m.versions | {"code": m.code_sha256[:12]},
        "Row counts": lambda m: m.row_counts,
    }
    changes = {name: _changes(read(before), read(after)) for name, read in subjects.items()}
    with reading(first) as database:
        other = "census" if first.samefile(second) else "other"
        if other == "other":
            attach(database, second, other)
        return changes | {
            "Weights": _weights(database, other),
            "Estimates": _estimates(database, other),
        }


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _inputs(manifest: Manifest) -> dict[str, str]:
    return {
        f"{item.get('input')} ({item.get('path')})": (
            f"{item.get('rows')} rows, SHA-256 {(item.get('sha256') or 'unknown')[:12]}"
        )
        for item in manifest.inputs
    }


def _changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[str]:
    return [
        f"{key}: {before.get(key, '(absent)')} -> {after.get(key, '(absent)')}"
        for key in sorted(before.keys() | after.keys())
        if before.get(key) != after.get(key)
    ]


def _weights(database: DuckDBPyConnection, other: str) -> list[str]:
    factors = ", ".join(f"count(*) filter (a.{name} != b.{name}) as {name}" for name in FACTORS)
    country, *departments = rows(database, _WEIGHTS.format(factors=factors, other=other))
    lines = []
    if country["added"] or country["removed"]:
        lines.append("{added:,} households added, {removed:,} removed".format(**country))
    if country["changed"]:
        lines.append(
            "{changed:,} of {common:,} weights changed: by {typical:.3g} on average, "
            "{largest:.3g} at most".format(**country)
        )
    lines += [
        f"{name} changed for {country[name]:,} households" for name in FACTORS if country[name]
    ]
    for unit in ("households", "persons"):
        totals = [f"{country[f'{unit}_{side}']:,.1f}" for side in "ab"]
        if totals[0] != totals[1]:
            lines.append(f"weighted {unit}: {totals[0]} -> {totals[1]}")
    moved = [row for row in departments if row["changed"]]
    lines += [
        "department {place}: {changed:,} changed, by {largest:.3g} at most".format(**row)
        for row in moved[:SHOWN]
    ]
    return lines + [f"and {len(moved) - SHOWN} more departments"] * (len(moved) > SHOWN)


def _estimates(database: DuckDBPyConnection, other: str) -> list[str]:
    database.execute(_ESTIMATES.format(other=other))
    tallies = {
        "estimates added": "is_added",
        "estimates removed": "is_removed",
        "estimates changed": "has_moved",
        "estimates changed by more than their standard error": "has_moved and distance > 1",
        "standard errors changed": "has_new_se",
        "quality bands changed": "quality_a != quality_b",
    }
    counts = ", ".join(f"count(*) filter ({condition})" for condition in tallies.values())
    found = database.sql(f"select {counts} from estimates").fetchall()[0]
    lines = [f"{what}: {n:,}" for what, n in zip(tallies, found, strict=True) if n]
    largest = f"""
        from estimates where has_moved and before + after is not null
        order by domain != 'all', distance desc nulls last, indicator, statistic, domain_value
        limit {SHOWN}"""
    for row in rows(database, largest):
        place = "the country" if row["domain"] == "all" else "{domain} {domain_value}".format(**row)
        size = f" ({row['distance']:.2f} se)" if row["distance"] is not None else ""
        change = "{before:,.7g} -> {after:,.7g}".format(**row)
        lines.append(f"{row['indicator']}, {row['statistic']}, {place}: {change}{size}")
    return lines
