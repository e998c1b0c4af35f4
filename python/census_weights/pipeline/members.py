"""The first two steps of `calibration.missed_members`: households as reported, and their sizes."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.methods.calibration.api import Distance
from census_weights.methods.missed_members import Households
from census_weights.pipeline.departments import (
    Columns,
    Department,
    Departments,
    Part,
    collect,
    columns_of,
    map_in_threads,
    split,
)
from census_weights.pipeline.list_columns import as_lists
from census_weights.pipeline.variance_forms import keyed_matrix
from census_weights.pipeline.weighting import fit_departments, weigh_departments

REPORTED = pa.schema(
    {
        "department": pa.string(),
        "household_key": pa.int32(),
        "reported_weight": pa.float64(),
        "problem": pa.string(),
    }
)
SIZES = pa.schema(
    {
        "department": pa.string(),
        "group_key": pa.int32(),
        "total": pa.float64(),
        "missed_chance": pa.float64(),
        "source_keys": pa.list_(pa.int32()),
        "deviations": pa.list_(pa.float64()),
    }
)


def weigh_as_reported(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    values: DuckDBPyRelation,
    targets: DuckDBPyRelation,
    rules: DuckDBPyRelation,
    distance: Distance,
) -> DuckDBPyRelation:
    """A row per calibrated household, and one per department that has no solution."""
    targets = targets.filter("reported_total is not null").select(
        "* replace (reported_total as total)"
    )
    if not targets.limit(1).fetchall():
        return collect(session, "reported", REPORTED, ())
    values = values.join(targets.select("control_key"), "control_key", how="semi")
    rows = households.select("* exclude (department)")
    departments = Departments(rows, controls, cells, households, values, targets)
    fits = fit_departments(session, departments, rules, distance)
    weights = weigh_departments(session, departments, rules, fits, distance)
    return weights.select(
        "department, household_key, weight as reported_weight, null::varchar as problem"
    ).union(fits.filter("problem is not null").select("department, null, null, problem"))


def estimate_sizes(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    weights: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    classes: DuckDBPyRelation,
    sources: DuckDBPyRelation,
) -> DuckDBPyRelation:
    """A row per class of size. `weights` is `reported_weights`, and `sources` `cell_sources`."""
    listed = classes.select("department, group_key, own_size").distinct().order("group_key")
    of_department = split(listed.to_arrow_table(), "department")
    if not of_department:
        return collect(session, "sizes", SIZES, ())
    rows = households.select("* exclude (department)").join(
        weights.select("household_key, reported_weight"), "household_key"
    )
    errors = columns_of(
        sources.select("cell_key, source_key, deviation, reported_deviation")
        .order("cell_key")
        .to_arrow_table()
    )

    def work(department: Department) -> Iterator[Part]:
        if department.x.shape[0]:
            yield _sizes(department, of_department[department.name], errors)

    queue = Departments(rows, controls, cells, weights)
    return collect(session, "sizes", SIZES, map_in_threads(session, work, queue))


def _sizes(department: Department, classes: Columns, errors: Columns) -> Part:
    rows, cells = department.households, department.cells["cell_key"]
    households = Households(
        department.x,
        rows["household_size"],
        rows["reported_weight"],
        rows["movable_weight"] / rows["household_size"],
        department.cells["target"].sum(),
        classes["own_size"],
    )
    own = slice(*np.searchsorted(errors["cell_key"], [cells[0], cells[-1] + 1]))
    cell, source = errors["cell_key"][own], errors["source_key"][own]
    keys, count = np.unique(source), len(classes["group_key"])
    deviations = households.multiplier_deviations(
        *(
            keyed_matrix(errors[name][own], cell, cells, source, keys).toarray()
            for name in ("deviation", "reported_deviation")
        )
    )
    return {
        "department": [department.name] * count,
        "group_key": classes["group_key"],
        "total": households.totals(),
        "missed_chance": [households.chance] * count,
        "source_keys": as_lists(np.tile(keys, (count, 1))),
        "deviations": as_lists(deviations),
    }
