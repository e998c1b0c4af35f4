"""Fits every indicator's outcome model in every department, without the calibrated weights."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from scipy import sparse

from census_weights.methods.outcome_model import regress_on_cells
from census_weights.pipeline.departments import (
    Columns,
    Department,
    collect,
    columns_of,
    departments,
    side_by_side,
)
from census_weights.settings.schema import Settings

COEFFICIENTS = pa.schema(
    {
        "cell_key": pa.int32(),
        "variable": pa.int32(),
        "unweighted_coefficient": pa.float64(),
        "weighted_coefficient": pa.float64(),
    }
)


def fit_departments(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    indicators: DuckDBPyRelation,
    settings: Settings,
) -> DuckDBPyRelation:
    """A row per calibration cell and variable of `indicators`."""
    free = households.filter("not is_certainty").select("household_key, start_weight")
    is_wanted = settings.indicators and settings.diagnosis.compare_estimators
    queue = departments(free, controls, cells, households) if is_wanted else ()
    parts = side_by_side(
        session, lambda department: _fit(department, _read(department, indicators)), queue
    )
    return collect(session, "coefficients", COEFFICIENTS, parts)


def _read(department: Department, indicators: DuckDBPyRelation) -> Columns:
    keys = department.households["household_key"]
    within = f"household_key between {keys[0]} and {keys[-1]}" if len(keys) else "false"
    return columns_of(
        indicators.filter(within).select("household_key, variable, y").to_arrow_table()
    )


def _fit(department: Department, values: Columns) -> Iterator[dict[str, Any]]:
    keys, start = department.households["household_key"], department.households["start_weight"]
    if not len(values["y"]):
        return
    count = values["variable"].max() + 1
    outcomes = sparse.csr_array(
        (values["y"], (values["household_key"] - keys[0], values["variable"])),
        shape=(keys[-1] - keys[0] + 1, count),
    )[keys - keys[0]]
    del values
    members = department.members
    yield {
        "cell_key": np.repeat(department.cells["cell_key"], count),
        "variable": np.tile(np.arange(count), members.shape[1]),
        "unweighted_coefficient": regress_on_cells(members, outcomes, np.ones(len(keys))).ravel(),
        "weighted_coefficient": regress_on_cells(members, outcomes, start).ravel(),
    }
