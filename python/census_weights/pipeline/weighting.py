"""Calibrates every department."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.methods.calibration import CalibrationError, calibrate
from census_weights.pipeline.departments import Department, collect, departments, side_by_side
from census_weights.settings.calibration import Calibration

SOLUTION = pa.schema(
    {
        "department": pa.string(),
        "household_key": pa.int32(),
        "g_factor": pa.float64(),
        "weight": pa.float64(),
        "movable_weight": pa.float64(),
        "at_bound": pa.int8(),
        "households": pa.int32(),
        "cells": pa.int32(),
        "independent_cells": pa.int32(),
        "iterations": pa.int32(),
        "max_relative_gap": pa.float64(),
        "at_lower_bound": pa.int32(),
        "at_upper_bound": pa.int32(),
        "problem": pa.string(),
    }
)


def solve_departments(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    settings: Calibration,
) -> DuckDBPyRelation:
    """A row per calibrated household, and a row per department that reports on its solve."""
    free = households.select("household_key, household_size, start_weight, movable_weight")
    queue = departments(free, controls, cells, households)
    parts = side_by_side(session, partial(_solve, settings=settings), queue)
    return collect(session, "solution", SOLUTION, parts)


def _solve(department: Department, settings: Calibration) -> Iterator[dict[str, Any]]:
    count, cells = department.members.shape
    report: dict[str, Any] = {"department": department.name, "households": count, "cells": cells}
    rows = department.households
    try:
        result = calibrate(
            department.members,
            department.households["start_weight"],
            department.cells["target"],
            sizes=rows["household_size"] * (rows["start_weight"] / rows["movable_weight"]),
            distance=settings.distance,
            g_bounds=settings.g_bounds,
            weight_bounds=settings.weight_bounds,
            cell_names=list(department.cells["label"]),
        )
    except CalibrationError as error:
        report["problem"] = f"Department {department.name}: {error}"
        if department.cells["certainty_members"].any():
            report["problem"] += " (These totals leave out the members of certainty units.)"
    else:
        yield {
            "department": pa.repeat(department.name, count),
            "household_key": department.households["household_key"],
            "g_factor": result.g,
            "weight": result.weights,
            "movable_weight": rows["movable_weight"],
            "at_bound": result.at_bound,
        }
        report |= {
            "independent_cells": result.rank,
            "iterations": result.iterations,
            "max_relative_gap": result.max_relative_gap,
            "at_lower_bound": np.count_nonzero(result.at_bound < 0),
            "at_upper_bound": np.count_nonzero(result.at_bound > 0),
        }
    yield {name: [value] for name, value in report.items()}
