"""Rounds the weights of every department."""

import zlib
from collections.abc import Iterator
from functools import partial
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.methods.rounding import round_weights
from census_weights.pipeline.departments import Department, collect, departments, side_by_side

ROUNDED = pa.schema({"household_key": pa.int32(), "integer_weight": pa.int32()})


def round_departments(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    seed: int,
) -> DuckDBPyRelation:
    """A row per calibrated household. A department's draw does not depend on the others."""
    weights = households.select("household_key, weight")
    parts = side_by_side(
        session, partial(_round, seed=seed), departments(weights, controls, cells, households)
    )
    return collect(session, "rounded", ROUNDED, parts)


def _round(department: Department, seed: int) -> Iterator[dict[str, Any]]:
    households = department.households
    if department.members.shape[0]:
        seeds = [seed, zlib.crc32(department.name.encode())]
        result = round_weights(
            department.members, households["weight"], department.cells["target"], seeds
        )
        yield {"household_key": households["household_key"], "integer_weight": result.weights}
