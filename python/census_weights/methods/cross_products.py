"""The one sparse product that calibration, its variance and the outcome model all need."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from census_weights.methods.arrays import Floats

Moments = Callable[[Floats], Floats]
"""Gives x' diag(factors) x of one matrix x, for a caller that may have it already."""

# Products go block by block, which bounds both their memory and the rounding error of long sums.
BLOCK_HOUSEHOLDS = 1 << 16
# Only further controls give the average household this many entries.
WIDE_ROW = 7
FEW_HOUSEHOLDS = 2_000
FULL_SHARE = 0.03
# Up to this many outcomes are quicker as dense columns.
FEW_COLUMNS = 32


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


def cross_product(x: sparse.csr_array, factors: Floats, y: sparse.csr_array) -> Floats:
    """x' diag(factors) y as a dense matrix. `x` and `y` have a row per household."""
    product = np.zeros((x.shape[1], y.shape[1]))
    for (span, left), (_, right) in zip(row_blocks(x), row_blocks(y), strict=True):
        part = factors[span]
        if np.count_nonzero(part) < len(part) / 2:
            rows = np.flatnonzero(part)
            left, right, part = left[rows], right[rows], part[rows]
        if y is x and left.nnz > WIDE_ROW * left.shape[0] > WIDE_ROW * FEW_HOUSEHOLDS:
            _add_with_full_columns(product, left, part)
        elif y is not x and y.shape[1] <= FEW_COLUMNS:
            product += left.T @ (right.toarray() * part[:, None])
        else:
            _add_sparse(product, left, part, right)
    return product


def sparse_cross_product(
    x: sparse.csr_array, factors: Floats, y: sparse.csr_array
) -> sparse.csr_array:
    """The same, where most pairs of columns share no household."""
    product = sparse.csr_array((x.shape[1], y.shape[1]))
    for (span, left), (_, right) in zip(row_blocks(x), row_blocks(y), strict=True):
        product += left.T.tocsr() @ _scaled(right, factors[span])
    return product


def _scaled(matrix: sparse.csr_array, factors: Floats) -> sparse.csr_array:
    data = matrix.data * np.repeat(factors, np.diff(matrix.indptr))
    return sparse.csr_array((data, matrix.indices, matrix.indptr), shape=matrix.shape)


def _add_sparse(
    product: Floats,
    left: sparse.csr_array,
    factors: Floats,
    right: sparse.csr_array,
) -> None:
    block = (left.T.tocsr() @ _scaled(right, factors)).tocoo()
    product[block.row, block.col] += block.data


def _add_with_full_columns(product: Floats, x: sparse.csr_array, factors: Floats) -> None:
    """Columns to which many households add something are several times quicker as dense ones."""
    is_full = np.bincount(x.indices, minlength=x.shape[1]) > FULL_SHARE * x.shape[0]
    full = np.flatnonzero(is_full)
    # The other columns are summed into one more, which is left out.
    places = np.where(is_full, is_full.cumsum() - 1, len(full)).astype(x.indices.dtype)
    columns = places.take(x.indices)
    dense = sparse.csr_array((x.data, columns, x.indptr), (x.shape[0], len(full) + 1)).toarray()
    thin = sparse.csr_array(
        (x.data * (columns == len(full)), x.indices.copy(), x.indptr.copy()), x.shape
    )
    thin.eliminate_zeros()
    scaled = dense * factors[:, None]
    mixed = (thin.T @ scaled)[:, :-1]
    product[np.ix_(full, full)] += (dense.T @ scaled)[:-1, :-1]
    product[:, full] += mixed
    product[full] += mixed.T
    _add_sparse(product, thin, factors, thin)
