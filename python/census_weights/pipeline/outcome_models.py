"""Fits every indicator's outcome model in every department."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from scipy import sparse

from census_weights.methods.outcome_model import regress_on_cells
from census_weights.pipeline.departments import (
    Department,
    Departments,
    collect,
    map_in_threads,
)
from census_weights.pipeline.matrices import read_matrix
from census_weights.settings.schema import Settings

COEFFICIENTS = pa.schema(
    {"department": pa.string()}
    | dict.fromkeys(["control_key", "cell_key", "variable"], pa.int32())
    | dict.fromkeys(["unweighted_coefficient", "weighted_coefficient"], pa.float64())
    | dict.fromkeys(["enumerated_gap", "start_gap"], pa.float64())
)


def fit_departments(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    values: DuckDBPyRelation,
    targets: DuckDBPyRelation,
    plan: DuckDBPyRelation,
    indicators: DuckDBPyRelation,
    settings: Settings,
) -> DuckDBPyRelation:
    """A row per department, column of its x, and variable of `indicators`."""
    free = households.filter("not is_certainty").select(
        "household_key, household_size, nonresponse_weight * locality_factor as start_weight, "
        "movable_weight, weight"
    )
    keys = variables_of(plan)
    is_wanted = keys and settings.diagnosis.compare_estimators
    queue = Departments(free, controls, cells, households, values, targets) if is_wanted else ()
    parts = map_in_threads(
        session, lambda part: _fit(part, read_outcomes(part, indicators, keys), keys), queue
    )
    return collect(session, "coefficients", COEFFICIENTS, parts)


def variables_of(plan: DuckDBPyRelation) -> list[int]:
    """The ascending keys of the numerators and denominators."""
    pairs = plan.filter("indicator is not null").select("numerator_key, denominator_key").fetchall()
    return sorted({key for pair in pairs for key in pair})


def read_outcomes(
    department: Department, indicators: DuckDBPyRelation, variables: Sequence[int]
) -> sparse.csr_array:
    """The department's households × `variables`, which are all those of `household_indicators`."""
    keys = department.households["household_key"]
    if not len(keys) or not variables:
        return sparse.csr_array((len(keys), len(variables)))
    # Certainty units have values too, and are left out only at the end.
    block = indicators.select("household_key, variable, y"), np.array(variables)
    everyone = np.arange(keys[0], keys[-1] + 1, dtype=keys.dtype)
    return read_matrix(everyone, [block])[keys - keys[0]]


def _fit(
    department: Department, outcomes: sparse.csr_array, variables: Sequence[int]
) -> Iterator[dict[str, Any]]:
    households, controls, x = department.households, department.controls, department.x
    if not x.shape[0]:
        return
    size, ones = households["household_size"], np.ones(x.shape[0])
    # Only calibration can say what falls to a department of a shared total, or one with tolerance.
    is_fixed = ~controls["is_spanning"] & (controls["tolerance"] == 0)
    total = controls["target"]
    if not is_fixed.all():
        total = np.where(is_fixed, total, households["weight"] @ x)
    key = np.repeat(controls["control_key"], len(variables))
    is_further = np.arange(len(key)) >= len(department.cells["cell_key"]) * len(variables)
    regress = partial(regress_on_cells, x, outcomes, sizes=size, zones=department.zones)
    weighted = regress(households["movable_weight"], moments_of=department.moments)
    yield {
        "department": [department.name] * len(key),
        "control_key": key,
        "cell_key": pa.array(key, mask=is_further),
        "variable": np.tile(variables, x.shape[1]),
        "unweighted_coefficient": regress(ones).ravel(),
        "weighted_coefficient": weighted.ravel(),
        "enumerated_gap": np.repeat(total - ones @ x, len(variables)),
        "start_gap": np.repeat(total - households["start_weight"] @ x, len(variables)),
    }
