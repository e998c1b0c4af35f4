"""Reads long tables of households as sparse matrices, once for all the models that need them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse

from census_weights.dbt_support.memo import MEMO, Arrays

Keys = NDArray[Any]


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
        return households[counts > 0], counts[counts > 0], matrix.indices, matrix.data

    key = department, *((entries.sql_query(), columns.tobytes()) for entries, columns in blocks)
    holders, counts, indices, data = MEMO.recall(key, read)
    edges = np.zeros(len(households) + 1, indices.dtype)
    edges[1 + _positions(holders, households)] = counts
    shape = len(households), sum(len(columns) for _, columns in blocks)
    return sparse.csr_array((data, indices, np.cumsum(edges, out=edges)), shape=shape)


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
