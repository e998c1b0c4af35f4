"""Reads long tables of households as sparse matrices, once for all the models that need them."""

from collections.abc import Hashable, Sequence
from hashlib import sha256
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse

from census_weights.dbt_support.memo import MEMO, Arrays, query_key
from census_weights.methods.arrays import Floats
from census_weights.methods.cross_products import cross_product

Keys = NDArray[Any]
Blocks = Sequence[tuple[DuckDBPyRelation, Keys]]


def matrix_key(department: str, households: Keys, blocks: Blocks) -> Hashable:
    """The same for any two calls of `read_matrix` that read the same entries."""
    queries = [(query_key(rows), columns.tobytes()) for rows, columns in blocks]
    return department, *households[:1], *households[-1:], *queries


def read_matrix(department: str, households: Keys, blocks: Blocks) -> sparse.csr_array:
    """A row for each of the department's ascending `households`, which must have every entry.

    A block is a relation of a household's key, a column's key and a value, and the keys of its
    columns. Models may differ in the households without entries that they ask for.
    """

    shape = len(households), sum(len(columns) for _, columns in blocks)

    def read() -> Arrays:
        rows, columns, values = _entries(households, blocks)
        matrix = sparse.csr_array((values, (rows, columns)), shape=shape)
        counts = np.diff(matrix.indptr)
        held = counts[counts > 0], matrix.indices, matrix.data
        return households[counts > 0], *map(_narrowed, held)

    holders, counts, indices, data = MEMO.recall(matrix_key(department, households, blocks), read)
    edges = np.zeros(len(households) + 1, np.int32 if len(data) < 2**31 else np.int64)
    edges[1 + _positions(holders, households)] = counts
    np.cumsum(edges, out=edges)
    matrix = sparse.csr_array(
        (data.astype(np.float64, copy=False), indices.astype(edges.dtype), edges), shape=shape
    )
    matrix.has_canonical_format = True
    return matrix


def shared_moments(key: Hashable, x: sparse.csr_array, factors: Floats) -> Floats:
    """x' diag(factors) x of the matrix with this `matrix_key`. Four models ask for the same one.

    Households without entries are left out first, so it is the same whichever model computes it.
    """
    is_filled = np.diff(x.indptr) > 0
    factors = factors[is_filled]

    def compute() -> Arrays:
        parts = x.data, x.indices, x.indptr[np.r_[True, is_filled]]
        filled = sparse.csr_array(parts, shape=(len(factors), x.shape[1]))
        return (cross_product(filled, factors, filled),)

    moments: Floats = MEMO.recall((key, sha256(factors.data).digest()), compute)[0]
    return moments


def _narrowed(values: NDArray[Any]) -> NDArray[Any]:
    """In a small type if that loses nothing, as it does not for counts and positions."""
    with np.errstate(invalid="ignore"):
        narrow = values.astype(np.uint8 if values.max(initial=0) < 256 else np.uint16)
    return narrow if np.array_equal(narrow, values) else values


def _entries(households: Keys, blocks: Blocks) -> tuple[Keys, Keys, Floats]:
    """The row, column and value of each entry of the blocks, set side by side."""
    within = (
        f"household_key between {households[0]} and {households[-1]}"
        if len(households)
        else "false"
    )
    rows, columns, values, first = [], [], [], 0
    for entries, keys in blocks:
        row, column, value = entries.filter(within).to_arrow_table()
        rows.append(_positions(row.to_numpy(), households))
        columns.append(_positions(column.to_numpy(), keys) + first)
        values += [np.zeros(0), *(chunk.to_numpy(False) for chunk in value.chunks)]
        first += len(keys)
    return np.concatenate(rows), np.concatenate(columns), np.concatenate(values)


def _positions(wanted: Keys, keys: Keys) -> NDArray[np.int32]:
    """Where each of `wanted` is among `keys`. A table of their range is quicker than a search."""
    first, last = (keys.min(), keys.max()) if len(keys) else (0, 0)
    positions = np.zeros(last - first + 1, np.int32)
    positions[keys - first] = np.arange(len(keys))
    return positions.take(wanted - first)
