"""Checks the `controls` of census.yml against the records, and finds the group of each total."""

import math
from collections.abc import Iterator, Mapping
from itertools import compress
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.errors import did_you_mean
from census_weights.common.phrases import quotes_hint
from census_weights.dbt_support.distribution import rows_by_part
from census_weights.methods.calibration import BENCHMARKS
from census_weights.pipeline.control_records import (
    Group,
    code_columns,
    evaluated,
    value_columns,
    value_sql,
)
from census_weights.pipeline.expressions import reason_of
from census_weights.pipeline.small_zones import mark_small_zones, refuse_too_many
from census_weights.settings.calibration import Calibration
from census_weights.settings.controls import Control

GROUPS = pa.schema(
    {
        "group_key": pa.int32(),
        "control": pa.string(),
        "unit": pa.string(),
        "value_sql": pa.string(),
        "is_condition": pa.bool_(),
        "by_columns": pa.list_(pa.string()),
        "group_values": pa.list_(pa.string()),
        "group_label": pa.string(),
        "department": pa.string(),
        "file": pa.string(),
        "row_number": pa.int64(),
        "total": pa.float64(),
        "se": pa.float64(),
        "tolerance": pa.float64(),
        "magnitude": pa.float64(),
        "has_negative_values": pa.bool_(),
        "is_small_zone": pa.bool_(),
        "problem": pa.string(),
    }
)
ROWS_SHOWN = 5

Profile = dict[Group, tuple[str | None, float, float]]
"""Each group's department, unless it has several, and its lowest and highest value."""


def control_groups(
    records: Mapping[str, DuckDBPyRelation],
    totals: DuckDBPyRelation,
    controls: Mapping[str, Control],
    calibration: Calibration | None = None,
) -> pa.Table:
    """A row per total. `records` has the persons and the households, by unit.

    Every row of a control that cannot be used says why in `problem`.
    """
    given: dict[str, list[dict[str, Any]]] = {name: [] for name in sorted(controls)}
    for row in totals.order("control, group_values").to_arrow_table().to_pylist():
        given[row["control"]].append(row)
    profiles = _profiles_or_problems(records, controls)
    rows = [
        row for name in given for row in _rows(name, controls[name], given[name], profiles[name])
    ]
    usable = [row for row in rows if "problem" not in row]
    values = {
        name: value_sql(records[controls[name].unit], controls[name].sql)
        for name in {row["control"] for row in usable}
    }
    for row in usable:
        row["value_sql"], row["is_condition"] = values[row["control"]]
        row["by_columns"] = controls[row["control"]].by
    mark_small_zones(usable, records, controls)
    refuse_too_many(usable, (calibration or Calibration()).max_joint_totals)
    return pa.Table.from_pylist(
        [row | {"group_key": key} for key, row in enumerate(rows, 1)], GROUPS
    )


def _rows(
    name: str, control: Control, given: list[dict[str, Any]], profile: Profile | str
) -> Iterator[dict[str, Any]]:
    common = {"control": name, "unit": control.unit, "tolerance": control.tolerance}
    if not isinstance(profile, str):
        # A total of 0 for nobody is already met. If no other row is left, the codes are in doubt.
        given = [
            row for row in given if row["total"] or tuple(row["group_values"]) in profile
        ] or given
    problem = profile if isinstance(profile, str) else _problem(name, control, given, profile)
    if problem or isinstance(profile, str):
        yield from (row | common | {"problem": problem} for row in given or [{}])
        return
    for row in given:
        department, lowest, highest = profile[tuple(row["group_values"])]
        yield (
            row
            | common
            | {
                "group_label": _label(control, row["group_values"]),
                "department": department,
                "magnitude": 2.0 ** (math.frexp(max(-lowest, highest))[1] - 1),
                "has_negative_values": lowest < 0,
                "is_small_zone": False,
            }
        )


def _problem(
    name: str, control: Control, given: list[dict[str, Any]], profile: Profile
) -> str | None:
    if name == BENCHMARKS:
        return f"census.yml: `controls.{name}` has the name of the cells. Give it another."
    # While an input is invalid, neither totals nor records are staged.
    if profile and not given:
        return f"`controls.{name}.totals` has no rows. Add them, or remove the control."
    unmatched = [row for row in given if tuple(row["group_values"]) not in profile]
    if unmatched:
        unmatched.sort(key=lambda row: (row["file"], row["row_number"]))
        rows = "; ".join(
            f"{row['file']}, data row {row['row_number']} ({_label(control, row['group_values'])})"
            for row in unmatched[:ROWS_SHOWN]
        )
        more = "; ..." if len(unmatched) > ROWS_SHOWN else ""
        without = profile.keys() - {tuple(row["group_values"]) for row in given}
        example = _label(control, min(without or profile, key=str, default=()))
        return (
            f"`controls.{name}`: {len(unmatched):,} group(s) of its totals match no enumerated "
            f"{control.unit}: {rows}{more}. The census has groups such as ({example}). Write the "
            f"codes alike, or leave these rows out with controls.{name}.totals.where."
        )
    if any(math.inf in map(abs, profile[tuple(row["group_values"])][1:]) for row in given):
        return (
            f"census.yml: `controls.{name}.sql` is infinite for some {control.unit}s. If it "
            "divides by zero, write the divisor as nullif(x, 0)."
        )
    return None


def _label(control: Control, values: Any) -> str:
    pairs = zip(control.by, values, strict=False)
    return ", ".join(f"{column} {value}" for column, value in pairs) or "the whole country"


def _profiles_or_problems(
    records: Mapping[str, DuckDBPyRelation],
    controls: Mapping[str, Control],
) -> dict[str, Profile | str]:
    """The controls of a unit share a scan. If it fails, each is tried alone."""
    found: dict[str, Profile | str] = {}
    of_unit: dict[str, dict[str, Control]] = {}
    for name, control in controls.items():
        if problem := _unknown_column(name, control, records):
            found[name] = problem
        else:
            of_unit.setdefault(control.unit, {})[name] = control
    for unit, own in of_unit.items():
        try:
            found |= _profiles(evaluated(records[unit], own), own)
        except duckdb.Error:
            for name, control in own.items():
                try:
                    found |= _profiles(evaluated(records[unit], {name: control}), {name: control})
                except (duckdb.ProgrammingError, duckdb.DataError) as error:
                    found[name] = _cannot_be_computed(name, control, error)
    return found


def _profiles(values: DuckDBPyRelation, controls: Mapping[str, Control]) -> dict[str, Profile]:
    """Each control's groups are taken within departments, and then joined."""
    groupings = {
        name: frozenset({"department", *map(str.lower, control.by)})
        for name, control in controls.items()
    }
    alias, columns = code_columns(controls.values()), value_columns(controls)
    by, types = list(alias), dict(zip(values.columns, values.types, strict=True))
    results = [f"[{', '.join(f'grouping({code}) = 0' for code in alias.values())}]"]
    results += alias.values()
    for column in map(columns.__getitem__, controls):
        ends = ("0", "bool_or({})") if types[column] == "BOOLEAN" else ("min({})", "max({})")
        results += [f"cast(coalesce({end.format(column)}, 0) as double)" for end in ends]
    sets = {f"({', '.join(alias[column] for column in sorted(own))})" for own in groupings.values()}
    summary = values.aggregate(", ".join(results), f"grouping sets ({', '.join(sorted(sets))})")
    rows: dict[frozenset[str], list[list[Any]]] = {own: [] for own in groupings.values()}
    for is_grouped, *row in rows_by_part(summary):
        rows[frozenset(compress(by, is_grouped))].append(row)

    profiles: dict[str, Profile] = {name: {} for name in controls}
    for index, (name, control) in enumerate(controls.items()):
        places, first = [by.index(column.lower()) for column in control.by], len(by) + 2 * index
        for row in rows[groupings[name]]:
            group = tuple(row[place] for place in places)
            department, lowest, highest = row[by.index("department")], row[first], row[first + 1]
            if other := profiles[name].get(group):
                department, lowest, highest = None, min(lowest, other[1]), max(highest, other[2])
            profiles[name][group] = department, lowest, highest
    return profiles


def _unknown_column(name: str, control: Control, records: Mapping[str, DuckDBPyRelation]) -> str:
    own, of_persons = (records[unit].columns for unit in (control.unit, "person"))
    for column in control.by:
        if column.lower() not in map(str.lower, own):
            remedy = did_you_mean(column, own) or "Add it under `inputs`, or remove it."
            if column.lower() in map(str.lower, of_persons):
                remedy = "It is a column of persons: write `unit: person`."
            return (
                f"census.yml: `controls.{name}.by` names `{column}`, which is not a column of "
                f"{control.unit}s. {remedy}"
            )
    return ""


def _cannot_be_computed(name: str, control: Control, error: Exception) -> str:
    reason = reason_of(error)
    return (
        f"census.yml: `controls.{name}.sql` cannot be computed for each {control.unit}: {reason} "
        f"Write a yes/no or numeric expression over the columns of the {control.unit}s. "
        f"{quotes_hint(control.sql, str(error))}"
    ).strip()
