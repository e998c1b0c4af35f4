"""Rounds the weights of every department."""

import zlib
from collections.abc import Iterator
from functools import partial
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.methods.rounding import round_weights
from census_weights.pipeline.departments import Department, collect, departments, map_in_threads

ROUNDED = pa.schema({"household_key": pa.int32(), "integer_weight": pa.int32()})


def round_departments(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    seed: int,
    places: DuckDBPyRelation | None = None,
    values: DuckDBPyRelation | None = None,
    targets: DuckDBPyRelation | None = None,
) -> DuckDBPyRelation:
    """A row per calibrated household. A department's draw does not depend on the others.

    `places` comes from `household_places`. `values` and `targets` are those of `departments`.
    """
    weights = households.select("household_key, weight")
    if places is not None:
        weights = weights.join(places, "household_key")
    queue = departments(weights, controls, cells, households, values, targets)
    parts = map_in_threads(session, partial(_round, seed=seed), queue)
    return collect(session, "rounded", ROUNDED, parts)


def household_places(households: DuckDBPyRelation, segments: DuckDBPyRelation) -> DuckDBPyRelation:
    """Each household's `segment` and `section`, as numbers."""
    sections = segments.select("segment_key, hash(section_id) as section").set_alias("sections")
    located = households.select("household_key, segment_key").join(sections, "segment_key")
    return located.select("household_key, segment_key as segment, section").set_alias("places")


def _round(department: Department, seed: int) -> Iterator[dict[str, Any]]:
    households, (count, cells) = department.households, department.members.shape
    if count:
        result = round_weights(
            department.members,
            households["weight"],
            department.cells["target"],
            [seed, zlib.crc32(department.name.encode())],
            segments=households.get("segment"),
            sections=households.get("section"),
            controls=department.x[:, cells:] if department.x.shape[1] > cells else None,
            keep_total=True,
        )
        yield {"household_key": households["household_key"], "integer_weight": result.weights}
