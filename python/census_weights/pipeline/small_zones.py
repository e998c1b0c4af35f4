"""Finds the totals that can be solved zone by zone, and refuses too many of the others.

A zone is a value of the columns of `by` that a household's members share.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from duckdb import DuckDBPyRelation

from census_weights.common.sql import identifier
from census_weights.dbt_support.distribution import rows_by_part
from census_weights.methods.zoned_matrix import FEW_TOTALS
from census_weights.settings.controls import Control

# An estimate's work grows with the totals and the segments of each zone that it has households in.
MOST_TOTALS, MOST_SEGMENTS = 50, 200

Row = dict[str, Any]
Zone = tuple[str | None, ...]
"""A department, and then the codes."""


def mark_small_zones(
    rows: Sequence[Row], records: Mapping[str, DuckDBPyRelation], controls: Mapping[str, Control]
) -> None:
    """Sets `is_small_zone` in rows of `control_groups`, by each department's best kind of zone."""
    counts = Counter(row["department"] for row in rows)
    rows = [row for row in rows if row["department"] and counts[row["department"]] > FEW_TOTALS]
    by = {name: list(map(str.lower, controls[name].by)) for name in {r["control"] for r in rows}}
    named = {column for columns in by.values() for column in columns} - {"department"}
    shared = {column for column in named if _is_shared_by_members(records, column)}
    best: dict[str, list[Row]] = defaultdict(list)
    for columns in sorted({tuple(sorted(shared.intersection(own))) for own in by.values()} - {()}):
        totals: dict[Zone, list[Row]] = defaultdict(list)
        for row in rows:
            codes = dict(zip(by[row["control"]], row["group_values"], strict=True))
            if codes.keys() >= set(columns):
                totals[row["department"], *(codes[column] for column in columns)].append(row)
        segments = _segments_by_zone(records["person"], columns)
        small: dict[str, list[Row]] = defaultdict(list)
        for zone, own in totals.items():
            if len(own) <= MOST_TOTALS and segments[zone] <= MOST_SEGMENTS:
                small[own[0]["department"]] += own
        for department, own in small.items():
            best[department] = max(best[department], own, key=len)
    for own in best.values():
        for row in own:
            row["is_small_zone"] = len(own) > FEW_TOTALS


def refuse_too_many(rows: Sequence[Row], limit: int) -> None:
    """Sets `problem` in the rows of the largest control, where over `limit` are solved together."""
    joint = [row for row in rows if not row["is_small_zone"]]
    counts = Counter(row["department"] for row in joint)
    spanning = counts.pop(None, 0)
    department, own = max(counts.items(), key=lambda item: item[1], default=(None, 0))
    if own + spanning <= limit:
        return
    controls = Counter(row["control"] for row in joint if row["department"] in (None, department))
    [(name, count)] = controls.most_common(1)
    parts = [f"{own:,} in department {department}"] * bool(own)
    parts += [f"{spanning:,} whose groups span departments"] * bool(spanning)
    problem = (
        f"census.yml: `controls.{name}` has {count:,} of the {own + spanning:,} totals that must "
        f"be solved together ({' and '.join(parts)}), and calibration.max_joint_totals is "
        f"{limit:,}. Give it fewer groups, or groups that are small zones of one department, which "
        "have no limit. Or raise the limit: twice the totals take up to 8 times the time and 4 "
        "times the memory."
    )
    for row in rows:
        if row["control"] == name:
            row["problem"] = problem


def _is_shared_by_members(records: Mapping[str, DuckDBPyRelation], column: str) -> bool:
    if column in map(str.lower, records["household"].columns):
        return True
    code = f"hash({identifier(column)})"
    households = records["person"].aggregate(
        f"min({code}) != max({code}) as differs", "household_key"
    )
    return not any(differs for (differs,) in rows_by_part(households.aggregate("bool_or(differs)")))


def _segments_by_zone(persons: DuckDBPyRelation, columns: Iterable[str]) -> Counter[Zone]:
    codes = ", ".join(f"cast({identifier(name)} as varchar)" for name in ("department", *columns))
    found: Counter[Zone] = Counter()
    for *zone, count in rows_by_part(
        persons.aggregate(f"{codes}, count(distinct segment_id)", codes)
    ):
        found[tuple(zone)] += count
    return found
