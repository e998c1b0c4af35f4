"""Calibrates every department."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.methods.calibration import (
    Block,
    CalibrationError,
    Start,
    Totals,
    apply_multipliers,
    calibrate_block,
    fit_spanning_totals,
)
from census_weights.methods.calibration.api import Distance
from census_weights.methods.calibration.failures import ControlConflictError
from census_weights.methods.calibration.problem import Pair
from census_weights.pipeline.departments import (
    Columns,
    Department,
    Departments,
    Part,
    collect,
    map_in_threads,
)
from census_weights.pipeline.relaxing import suggest_rules

FITS = pa.schema(
    {
        "department": pa.string(),
        "households": pa.int32(),
        "cells": pa.int32(),
        "independent_cells": pa.int32(),
        "iterations": pa.int32(),
        "max_relative_gap": pa.float64(),
        "at_lower_bound": pa.int32(),
        "at_upper_bound": pa.int32(),
        "problem": pa.string(),
        "control_keys": pa.list_(pa.int32()),
        "multipliers": pa.list_(pa.float64()),
    }
)
SOLUTION = pa.schema(
    {
        "department": pa.string(),
        "household_key": pa.int32(),
        "g_factor": pa.float64(),
        "weight": pa.float64(),
        "at_bound": pa.int8(),
    }
)


class Blocks(Sequence[Block]):
    """The departments as the solver takes them, each read when it is asked for."""

    def __init__(self, departments: Departments, rules: DuckDBPyRelation) -> None:
        self.departments = departments
        self._rules = {row["department"]: row for row in rules.to_arrow_table().to_pylist()}

    def __len__(self) -> int:
        return len(self.departments)

    def __getitem__(self, position: Any) -> Any:
        return self.of(self.departments[position])

    def of(self, department: Department) -> Block:
        rows, controls = department.households, department.controls
        return Block(
            department.x,
            rows["start_weight"],
            rows["household_size"],
            totals_of(
                {name: column[~controls["is_spanning"]] for name, column in controls.items()}
            ),
            rows["movable_weight"],
            self._bounds(department.name, "g"),
            self._bounds(department.name, "weight"),
            department.name,
            department.moments,
            rows.get("bounded_from"),
        )

    def _bounds(self, department: str, kind: str) -> Pair | None:
        lower, upper = (self._rules[department][f"{kind}_{end}"] for end in ("lower", "upper"))
        return None if lower is None else (lower, upper)


def totals_of(targets: Columns) -> Totals:
    """Some rows of `control_targets`."""
    names = "total", "tolerance", "certainty_part", "label", "control", "is_small_zone"
    return Totals(*(targets[name] for name in names))


def fit_departments(
    session: DuckDBPyConnection,
    departments: Departments,
    rules: DuckDBPyRelation,
    distance: Distance,
) -> DuckDBPyRelation:
    """A row per department: its multipliers, or why it has none."""
    blocks = Blocks(departments, rules)
    try:
        starts = fit_spanning_totals(blocks, totals_of(departments.spanning), distance)
    except CalibrationError as error:
        unsolved = {"department": departments.names, "problem": [str(error)] * len(departments)}
        return collect(session, "fits", FITS, [unsolved])
    start_of = dict(zip(departments.names, starts, strict=True))

    def work(department: Department) -> Iterator[Part]:
        yield _fit(department, blocks.of(department), distance, start_of[department.name])

    return collect(session, "fits", FITS, map_in_threads(session, work, departments))


def _fit(department: Department, block: Block, distance: Distance, start: Start) -> Part:
    count, cells = department.x.shape[0], len(department.cells["cell_key"])
    row = {"department": [department.name], "households": [count], "cells": [cells]}
    try:
        result = calibrate_block(block, distance, start)
    except CalibrationError as error:
        problem = f"Department {department.name}: {error}"
        has_certainty_units = department.cells["certainty_members"].any()
        if has_certainty_units and not isinstance(error, ControlConflictError):
            problem += " (These totals leave out the members of certainty units.)"
        return row | {"problem": [problem + suggest_rules(department, block)]}
    return row | {
        "independent_cells": [result.rank],
        "iterations": [result.iterations],
        "max_relative_gap": [result.max_relative_gap],
        "at_lower_bound": [np.count_nonzero(result.at_bound < 0)],
        "at_upper_bound": [np.count_nonzero(result.at_bound > 0)],
        "control_keys": [department.controls["control_key"]],
        "multipliers": [result.multipliers],
    }


def weigh_departments(
    session: DuckDBPyConnection,
    departments: Departments,
    rules: DuckDBPyRelation,
    fits: DuckDBPyRelation,
    distance: Distance,
) -> DuckDBPyRelation:
    """A row per calibrated household of the departments that have multipliers."""
    blocks = Blocks(departments, rules)
    solved = dict(fits.filter("problem is null").select("department, multipliers").fetchall())

    def work(department: Department) -> Iterator[Part]:
        if department.name in solved:
            multipliers = np.array(solved[department.name])
            weights, g, at_bound = apply_multipliers(blocks.of(department), distance, multipliers)
            yield {
                "department": pa.repeat(department.name, len(weights)),
                "household_key": department.households["household_key"],
                "g_factor": g,
                "weight": weights,
                "at_bound": at_bound,
            }

    return collect(session, "solution", SOLUTION, map_in_threads(session, work, departments))
