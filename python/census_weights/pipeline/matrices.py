"""Reads long tables of households as sparse matrices, once for all the models that need them."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse

from census_weights.dbt_support.memo import MEMO, Arrays

Keys = NDArray[Any]
# DuckDB gives each relation a random one, so that two refs of a table would never look alike.
_ALIAS = re.compile(r"unnamed_relation_[0-9a-f]+")


def read_matrix(
    department: str, households: Keys, blocks: Sequence[tuple[DuckDBPyRelation, Keys]]
) -> sparse.csr_array:
    """A row for each of the department's ascending `households`, which must have every entry.

    A block is a relation of a household's key, a column's key and a value, and the keys of its
    columns. Models may differ in the households without entries that they ask for.
    """

    def read() -> Arrays:
        parts = [_block(entries, households, columns) for entries, columns in blocks]
        matrix = sparse.hstack(parts, "csr") if parts[1:] else parts[0]
        counts = np.diff(matrix.indptr)
        held = counts[counts > 0], matrix.indices, matrix.data
        return households[counts > 0], *map(_narrowed, held)

    queries = [(_ALIAS.sub("", rows.sql_query()), columns.tobytes()) for rows, columns in blocks]
    key = department, *households[:1], *households[-1:], *queries
    holders, counts, indices, data = MEMO.recall(key, read)
    edges = np.zeros(len(households) + 1, np.int32 if len(data) < 2**31 else np.int64)
    edges[1 + _positions(holders, households)] = counts
    shape = len(households), sum(len(columns) for _, columns in blocks)
    parts = data.astype(np.float64), indices.astype(edges.dtype), np.cumsum(edges, out=edges)
    return sparse.csr_array(parts, shape=shape)


def _narrowed(values: NDArray[Any]) -> NDArray[Any]:
    """In a small type if that loses nothing, as it does not for counts and positions."""
    for kind in (np.uint8, np.uint16):
        with np.errstate(invalid="ignore"):
            narrow = values.astype(kind)
        if np.array_equal(narrow, values):
            return narrow
    return values


def _block(entries: DuckDBPyRelation, households: Keys, columns: Keys) -> sparse.csr_array:
    within = (
        f"household_key between {households[0]} and {households[-1]}"
        if len(households)
        else "false"
    )
    row, column, value = (part.to_numpy() for part in entries.filter(within).to_arrow_table())
    positions = _positions(row, households), _positions(column, columns)
    return sparse.csr_array(
        (value.astype(np.float64, copy=False), positions), shape=(len(households), len(columns))
    )


def _positions(wanted: Keys, keys: Keys) -> NDArray[np.int32]:
    """Where each of `wanted` is among `keys`. A table of their range is quicker than a search."""
    first, last = (keys.min(), keys.max()) if len(keys) else (0, 0)
    positions = np.zeros(last - first + 1, np.int32)
    positions[keys - first] = np.arange(len(keys))
    return positions[wanted - first]
