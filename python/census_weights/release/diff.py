"""What changed between two releases."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import groupby
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from pydantic import ValidationError

from census_weights.common.paths import StrPath
from census_weights.release.manifest import Manifest, read_manifest
from census_weights.release.reading import attach, reading, rows
from census_weights.settings import Settings
from census_weights.settings.flat import flatten

SHOWN = 10
FACTORS = ("nonresponse_weight", "locality_factor", "g_factor")

_WEIGHTS = """
select coalesce(b.department, a.department) as place,
    count(*) filter (a.household_id is null) as added,
    count(*) filter (b.household_id is null) as removed,
    count(a.weight + b.weight) as common,
    count(*) filter ({changed}) as changed,
    count(*) filter (a.weight != b.weight and not ({changed})) as in_last_digits,
    count(*) filter (a.integer_weight != b.integer_weight) as rounded_otherwise,
    {factors},
    max(abs(b.weight - a.weight)) as largest,
    avg(abs(b.weight - a.weight)) filter ({changed}) as typical,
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
select coalesce(a.indicator, b.indicator) as indicator,
    coalesce(a.statistic, b.statistic) as statistic, coalesce(a.domain, b.domain) as domain,
    coalesce(a.domain_value, b.domain_value) as domain_value, a.se as se_a, b.se as se_b,
    a.ci_low as low_a, a.ci_high as high_a, b.ci_low as low_b, b.ci_high as high_b,
    a.estimate as before, b.estimate as after, a.quality as quality_a, b.quality as quality_b,
    a.records is null as is_added, b.records is null as is_removed,
    a.records + b.records is not null as is_common,
    is_common and coalesce(
        abs(after - before) > 1e-9 * abs(before), before is distinct from after) as has_moved,
    is_common and abs(b.se - a.se) > 1e-6 * greatest(a.se, abs(before)) as has_new_se,
    is_common and abs(b.se_design - a.se_design) > 1e-6 * greatest(a.se_design, abs(before))
        as has_new_se_design,
    is_common and not has_moved and not has_new_se and greatest(
        abs(b.ci_low - a.ci_low), abs(b.ci_high - a.ci_high)
    ) > 1e-5 * greatest(a.se, abs(before)) as has_new_interval,
    abs(after - before) / nullif(greatest(a.se, b.se), 0) as distance
from census.indicator_estimates as a
full join {other}.indicator_estimates as b
    on (a.indicator, a.statistic, a.domain) = (b.indicator, b.statistic, b.domain)
    and a.domain_value is not distinct from b.domain_value
"""

# The cells come from their own table, which releases of every age have.
_CELLS = """
select 'benchmarks' as control, benchmark as total, calibrated,
    concat('department ', department, ', ', sex, ' aged ', age_from, coalesce('-' || age_to, '+'))
        as place
from {0}.calibration_cells
"""
_FURTHER_TOTALS = """
union all by name
select control, total, calibrated, group_label as place from {0}.control_totals
where control != 'benchmarks'
"""
_CONTROLS = """
select control, place, a.total as before, b.total as after,
    abs(after - before) > 1e-9 * abs(before) as has_moved,
    not has_moved and abs(b.calibrated - a.calibrated) > 1e-8 * abs(before) as ends_elsewhere
from ({0}) as a full join ({1}) as b using (control, place)
where before + after is null or has_moved or ends_elsewhere
order by control, abs(after - before) desc nulls last, place
"""


def compare(first: StrPath, second: StrPath) -> dict[str, list[str]]:
    """The changes from one release folder to another, by subject. No change is an empty list.

    The subjects after "Estimates" are there only if they changed.
    """
    first, second = Path(first), Path(second)
    before, after = read_manifest(first), read_manifest(second)
    subjects: dict[str, Callable[[Manifest], Mapping[str, Any]]] = {
        "Inputs": _inputs,
        "Settings": settings_of,
        "Versions": lambda m: m.versions | {"code": m.code_sha256[:12]},
        "Row counts": lambda m: m.row_counts,
    }
    changes = {name: _changes(read(before), read(after)) for name, read in subjects.items()}
    with differences(first, second) as database:
        found = _weights(database) | _estimates(database)
        found["Control totals"] = _controls(database)
    always = {name: found.pop(name) for name in ("Weights", "Estimates")}
    return changes | always | {name: lines for name, lines in found.items() if lines}


@contextmanager
def differences(first: Path, second: Path) -> Iterator[DuckDBPyConnection]:
    """A connection with the tables `weights`, `estimates` and `controls`: before, and after."""
    with reading(first) as database:
        other = "census" if first.samefile(second) else "other"
        if other == "other":
            attach(database, second, other)
        factors = ", ".join(f"count(*) filter ({_differs(name)}) as {name}" for name in FACTORS)
        totals = _totals("census", read_manifest(first)), _totals(other, read_manifest(second))
        queries = {
            "weights": _WEIGHTS.format(factors=factors, changed=_differs("weight"), other=other),
            "estimates": _ESTIMATES.format(other=other),
            "controls": _CONTROLS.format(*totals),
        }
        for name, query in queries.items():
            database.execute(f"create temporary table {name} as {query}")
        yield database


def settings_of(manifest: Manifest) -> dict[str, str]:
    """A setting that a release is too old to have is taken at its default."""
    given = flatten(manifest.settings)
    with suppress(ValidationError):
        given = flatten(Settings.model_validate(manifest.settings).model_dump(mode="json")) | given
    return {key: json.dumps(value, ensure_ascii=False) for key, value in given.items()}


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


def _differs(column: str) -> str:
    return f"abs(b.{column} - a.{column}) > 1e-10 * abs(a.{column})"


def _weights(database: DuckDBPyConnection) -> dict[str, list[str]]:
    country, *departments = rows(database, "from weights")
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
    lines += [f"and {len(moved) - SHOWN} more departments"] * (len(moved) > SHOWN)
    rounded, last = country["rounded_otherwise"], country["in_last_digits"]
    return {
        "Weights": lines,
        "Last digits": [f"{last:,} weights differ by under 1e-10 of their size"] * bool(last),
        "Integer weights": [f"integer_weight changed for {rounded:,} households"] * bool(rounded),
    }


def _totals(catalog: str, manifest: Manifest) -> str:
    return (_CELLS + _FURTHER_TOTALS * ("control_totals" in manifest.row_counts)).format(catalog)


def _controls(database: DuckDBPyConnection) -> list[str]:
    lines = []
    changed = rows(database, "from controls")
    for control, found in groupby(changed, lambda row: row["control"]):
        groups = list(found)
        moved = [group for group in groups if group["has_moved"]]
        tallies = {
            "added": sum(group["before"] is None for group in groups),
            "removed": sum(group["after"] is None for group in groups),
            "changed": len(moved),
            "reached elsewhere within their tolerance": sum(
                bool(group["ends_elsewhere"]) for group in groups
            ),
        }
        told = ", ".join(f"{n:,} {what}" for what, n in tallies.items() if n)
        lines.append(f"{control}: of its totals, {told}")
        lines += ["  {place}: {before:,.9g} -> {after:,.9g}".format(**g) for g in moved[:SHOWN]]
    return lines


def _tally(database: DuckDBPyConnection, conditions: dict[str, str]) -> list[str]:
    counts = ", ".join(f"count(*) filter ({condition})" for condition in conditions.values())
    found = database.sql(f"select {counts} from estimates").fetchall()[0]
    return [f"{what}: {n:,}" for what, n in zip(conditions, found, strict=True) if n]


def _estimates(database: DuckDBPyConnection) -> dict[str, list[str]]:
    figures = {
        "estimates added": "is_added",
        "estimates removed": "is_removed",
        "estimates changed": "has_moved",
        "estimates changed by more than their standard error": "has_moved and distance > 1",
        "standard errors changed": "has_new_se",
        "design standard errors changed": "has_new_se_design",
    }
    marks = {
        "intervals changed about the same estimate and error": "has_new_interval",
        "quality bands changed": "quality_a != quality_b",
    }
    lines = _tally(database, figures)
    largest = f"""
        from estimates where has_moved and before + after is not null
        order by domain != 'all', distance desc nulls last,
            indicator, statistic, domain, domain_value
        limit {SHOWN}"""
    for row in rows(database, largest):
        place = "the country" if row["domain"] == "all" else "{domain} {domain_value}".format(**row)
        size = f" ({row['distance']:.2f} se)" if row["distance"] is not None else ""
        change = "{before:,.7g} -> {after:,.7g}".format(**row)
        lines.append(f"{row['indicator']}, {row['statistic']}, {place}: {change}{size}")
    return {"Estimates": lines, "Intervals and quality": _tally(database, marks)}
