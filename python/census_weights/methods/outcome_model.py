"""The regression that calibration implies: household totals on members per cell."""

import numpy as np
from scipy import linalg, sparse

from census_weights.methods.arrays import Floats
from census_weights.methods.cross_products import Moments, cross_product


def regress_on_cells(
    members: sparse.csr_array,
    outcomes: sparse.csr_array,
    weights: Floats,
    sizes: Floats | None = None,
    moments_of: Moments | None = None,
) -> Floats:
    """The cells × outcomes coefficients that minimise the sum of weight × residual² / size.

    Give `sizes` where `members` has further controls among its columns.

    Where cells depend on each other this is one of many solutions, which all predict the same
    for any totals that weights can reach.
    """
    factors = weights / (members.sum(axis=1) if sizes is None else sizes)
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
