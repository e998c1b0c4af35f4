"""Turns the variance components of every department into the matrices that estimates use."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse

from census_weights.methods.residual_variance import Form, expand
from census_weights.pipeline.departments import (
    Columns,
    Department,
    collect,
    columns_of,
    departments,
    side_by_side,
    split,
)

MATRICES = pa.schema(
    {
        "department": pa.string(),
        "kind": pa.string(),
        "row_key": pa.int32(),
        "linear": pa.list_(pa.float64()),
        "quadratic": pa.list_(pa.float64()),
    }
)
_NO_LOADINGS: Columns = {
    "stratum": np.empty(0, np.int32),
    "rate_key": np.empty(0, np.int32),
    "loading": np.empty(0),
}


def matrices_of_departments(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    strata: DuckDBPyRelation,
    loadings: DuckDBPyRelation,
    sources: DuckDBPyRelation,
) -> DuckDBPyRelation:
    """The rows of `variance_matrices`."""
    strata_of = split(strata.order("stratum").to_arrow_table(), "department")
    loadings_of = split(loadings.order("stratum, rate_key").to_arrow_table(), "department")
    all_sources = columns_of(sources.order("rate_key, source_key").to_arrow_table())
    rows = households.select(
        "household_key, stratum, coalesce(locality_control_key, 0) as locality, weight, "
        "square_factor, regression_weight"
    )
    key_ranges = households.join(strata.select("stratum, department"), "stratum")

    def work(department: Department) -> Iterator[dict[str, Any]]:
        if department.members.shape[0]:
            own = loadings_of.get(department.name, _NO_LOADINGS)
            yield from _matrices(department, strata_of[department.name], own, all_sources)

    parts = side_by_side(session, work, departments(rows, controls, cells, key_ranges))
    return collect(session, "matrices", MATRICES, parts)


def _matrices(
    department: Department, strata: Columns, loadings: Columns, sources: Columns
) -> Iterator[dict[str, Any]]:
    households = department.households
    everyone = households["household_key"]
    localities = np.unique(households["locality"][households["locality"] > 0])
    rates = np.unique(loadings["rate_key"])
    used = np.isin(sources["rate_key"], rates)
    local, shared = used & ~sources["is_shared"], used & sources["is_shared"]

    def effects(chosen: NDArray[np.bool_]) -> tuple[NDArray[Any], sparse.csr_array]:
        keys = np.unique(sources["source_key"][chosen])
        row, column = sources["source_key"][chosen], sources["rate_key"][chosen]
        return keys, _matrix(sources["deviation"][chosen], row, keys, column, rates)

    ones = np.ones(len(everyone))
    inside = households["locality"] > 0
    form = Form(
        weights=households["weight"],
        squares=households["square_factor"],
        strata=_matrix(ones, everyone, everyone, households["stratum"], strata["stratum"]),
        totals=strata["count_factor"] - strata["centring_factor"],
        loadings=_matrix(
            loadings["loading"], loadings["rate_key"], rates, loadings["stratum"], strata["stratum"]
        ),
        sources=effects(local)[1],
    )
    in_locality = _matrix(
        ones[inside], everyone[inside], everyone, households["locality"][inside], localities
    )
    result = expand(department.members, in_locality, households["regression_weight"], form)
    shared_keys, shared_effects = effects(shared)
    regressors = np.concatenate([department.cells["cell_key"], localities])
    for kind, keys, columns in (
        ("control", regressors, {"linear": result.coefficients, "quadratic": result.spread}),
        ("stratum", strata["stratum"], {"linear": result.strata}),
        ("shared", shared_keys, {"linear": shared_effects @ result.rates}),
    ):
        yield {
            "department": [department.name] * len(keys),
            "kind": [kind] * len(keys),
            "row_key": keys,
        } | {name: _lists(matrix) for name, matrix in columns.items()}


def _matrix(
    values: NDArray[Any],
    row: NDArray[Any],
    row_keys: NDArray[Any],
    column: NDArray[Any],
    column_keys: NDArray[Any],
) -> sparse.csr_array:
    """A sparse matrix from entries that are addressed by sorted keys."""
    positions = np.searchsorted(row_keys, row), np.searchsorted(column_keys, column)
    return sparse.csr_array((values, positions), shape=(len(row_keys), len(column_keys)))


def _lists(matrix: NDArray[np.float64]) -> pa.ListArray:
    rows, width = matrix.shape
    return pa.ListArray.from_arrays(np.arange(rows + 1, dtype=np.int32) * width, matrix.ravel())
