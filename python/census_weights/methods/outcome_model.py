"""The regression that calibration implies: household totals on members per cell."""

from functools import partial

import numpy as np
from scipy import linalg, sparse
from scipy.linalg import lapack

from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.cross_products import Moments, cross_product, sparse_cross_product
from census_weights.methods.zoned_matrix import RANK_TOLERANCE, ZonedMatrix


def regress_on_cells(
    members: sparse.csr_array,
    outcomes: sparse.csr_array,
    weights: Floats,
    sizes: Floats | None = None,
    moments_of: Moments | None = None,
    zones: Booleans | None = None,
) -> Floats:
    """The cells × outcomes coefficients that minimise the sum of weight × residual² / size.

    Give `sizes` where `members` has further controls among its columns, and `zones` where they have
    a `sparse_layout`.

    Where cells depend on each other this is one of many solutions, which all predict the same
    for any totals that weights can reach.
    """
    factors = weights / (members.sum(axis=1) if sizes is None else sizes)
    if zones is not None:
        matrix = ZonedMatrix(sparse_cross_product(members, factors, members), zones)
        squares = matrix.diagonal()
        parts = matrix.eliminated(squares)
        sums = cross_product(members, factors, outcomes)
        return parts.solve(sums, partial(_solve_large, squares=squares[parts.others]))
    moments = moments_of(factors) if moments_of else cross_product(members, factors, members)
    scale = np.sqrt(np.where(moments.diagonal() > 0, moments.diagonal(), 1))[:, None]
    solution = linalg.lstsq(
        moments / scale / scale.T,
        cross_product(members, factors, outcomes) / scale,
        cond=1e-12,
        lapack_driver="gelsy",
        check_finite=False,
    )[0]
    return solution / scale


def _solve_large(moments: Floats, sums: Floats, squares: Floats) -> Floats:
    """By pivoted Cholesky, which is many times quicker than least squares."""
    solution = np.zeros_like(sums)
    occupied = np.flatnonzero(moments.diagonal() > RANK_TOLERANCE * squares)
    if occupied.size:
        scale = np.sqrt(squares[occupied])[:, None]
        scaled = moments[np.ix_(occupied, occupied)] / scale / scale.T
        factor, pivots, rank, _ = lapack.dpstrf(scaled.T, tol=RANK_TOLERANCE, overwrite_a=True)
        kept = pivots[:rank] - 1
        right = sums[occupied[kept]] / scale[kept]
        found = linalg.cho_solve((factor[:rank, :rank], False), right, check_finite=False)
        solution[occupied[kept]] = found / scale[kept]
    return solution
