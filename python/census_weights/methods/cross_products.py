"""The one sparse product that calibration, its variance and the outcome model all need."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

# Products go block by block, which bounds both their memory and the rounding error of long sums.
BLOCK_HOUSEHOLDS = 1 << 16


def row_blocks(x: sparse.csr_array) -> list[tuple[slice, sparse.csr_array]]:
    """Consecutive rows of `x`, with their positions. The blocks share its memory."""
    blocks = []
    for first in range(0, max(x.shape[0], 1), BLOCK_HOUSEHOLDS):
        edges = x.indptr[first : first + BLOCK_HOUSEHOLDS + 1]
        entries = slice(edges[0], edges[-1])
        block = sparse.csr_array((len(edges) - 1, x.shape[1]))
        # Assigned, because the constructor would copy views of a much larger array.
        block.data, block.indices, block.indptr = (
            x.data[entries],
            x.indices[entries],
            edges - edges[0],
        )
        blocks.append((slice(first, first + BLOCK_HOUSEHOLDS), block))
    return blocks


def cross_product(
    x: sparse.csr_array, factors: NDArray[np.float64], y: sparse.csr_array
) -> NDArray[np.float64]:
    """x' diag(factors) y as a dense matrix. `x` and `y` have a row per household."""
    product = np.zeros((x.shape[1], y.shape[1]))
    for (span, left), (_, right) in zip(row_blocks(x), row_blocks(y), strict=True):
        part = factors[span]
        if np.count_nonzero(part) < len(part) / 2:
            rows = np.flatnonzero(part)
            left, right, part = left[rows], right[rows], part[rows]
        data = right.data * np.repeat(part, np.diff(right.indptr))
        scaled = sparse.csr_array((data, right.indices, right.indptr), shape=right.shape)
        block = (left.T.tocsr() @ scaled).tocoo()
        product[block.row, block.col] += block.data
    return product
