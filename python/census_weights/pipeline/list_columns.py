"""Stores a matrix in a table, as a column of lists."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray


def as_lists(matrix: NDArray[Any]) -> pa.ListArray:
    """A list per row."""
    rows, columns = matrix.shape
    return pa.ListArray.from_arrays(np.arange(rows + 1, dtype=np.int32) * columns, matrix.ravel())
