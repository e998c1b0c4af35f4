"""Reads long tables of households as sparse matrices."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse

from census_weights.methods.arrays import Floats
from census_weights.methods.cross_products import cross_product

Keys = NDArray[Any]
Blocks = Sequence[tuple[DuckDBPyRelation, Keys]]


def read_matrix(households: Keys, blocks: Blocks) -> sparse.csr_array:
    """A row for each of a department's ascending `households`, which must have every entry.

    A block is a relation of a household's key, a column's key and a value, and the keys of its
    columns.
    """
    rows, columns, values = _entries(households, blocks)
    shape = len(households), sum(len(keys) for _, keys in blocks)
    return sparse.csr_array((values, (rows, columns)), shape=shape)


def moments_of(x: sparse.csr_array, factors: Floats) -> Floats:
    """x' diag(factors) x. Households without entries are left out first, and so change no bit."""
    is_filled = np.diff(x.indptr) > 0
    parts = x.data, x.indices, x.indptr[np.r_[True, is_filled]]
    filled = sparse.csr_array(parts, shape=(is_filled.sum(), x.shape[1]))
    return cross_product(filled, factors[is_filled], filled)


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
