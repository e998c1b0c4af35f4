"""Tables as arrays and sparse matrices."""

from typing import Any, TypeAlias

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[np.float64]
Array = NDArray[Any]
Columns = dict[str, Array]
Matrix: TypeAlias = sparse.csr_array


def read(database: DuckDBPyConnection, query: str) -> Columns:
    table = database.sql(query).to_arrow_table()
    return {name: table[name].to_numpy() for name in table.column_names}


def keyed(values: Any, rows: Array, row_keys: Array, columns: Array, column_keys: Array) -> Matrix:
    """From entries that are addressed by sorted keys. Those with another key are left out."""
    kept = np.isin(rows, row_keys) & np.isin(columns, column_keys)
    places = np.searchsorted(row_keys, rows[kept]), np.searchsorted(column_keys, columns[kept])
    entries = np.broadcast_to(np.asarray(values, float), kept.shape)[kept]
    return Matrix((entries, places), (len(row_keys), len(column_keys)))


def scaled(factors: Array, matrix: Any) -> Matrix:
    """Each row times its factor."""
    matrix = Matrix(matrix)
    data = matrix.data * np.repeat(factors, np.diff(matrix.indptr))
    return Matrix((data, matrix.indices, matrix.indptr), matrix.shape)


def squared(matrix: Matrix) -> Matrix:
    """`power` would sort the indices in place, and they are shared with other matrices."""
    return Matrix((matrix.data**2, matrix.indices, matrix.indptr), matrix.shape)
