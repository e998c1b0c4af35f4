"""The linear algebra that lets SQL find the variance of residuals from a domain's own rows.

The variance is a quadratic form e'Ωe in the residuals e = y − Zθ, where Z holds a department's
cells and adjusted localities, and θ = At is linear in sums t over the rows where y is not zero:

    e'Ωe = y'Ωy − 2 (Z'Ωy)' A t + t' (A'Z'ΩZA) t

The SQL models say what Ω is. This module computes the matrices that do not depend on y.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from census_weights.methods.cross_products import cross_product

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Form:
    """e'Ωe = Σ squares·(we)² + Σ totals·E² + |sources · loadings · E|², with E = strata'(we)."""

    weights: Floats
    squares: Floats
    strata: sparse.csr_array
    totals: Floats
    loadings: sparse.csr_array
    sources: sparse.csr_array


@dataclass(frozen=True)
class Expansion:
    """Each row is multiplied by t."""

    coefficients: Floats
    """A, a row per regressor."""
    spread: Floats
    """A'Z'ΩZA, a row per regressor."""
    strata: Floats
    """What a unit of weighted y in a stratum adds to (Z'Ωy)'A, beyond Ω's diagonal."""
    rates: Floats
    """The fitted part, loadings · strata'(wZθ), of each rate."""


def expand(
    members: sparse.csr_array, localities: sparse.csr_array, regression_weights: Floats, form: Form
) -> Expansion:
    """The matrices of one department. `members` and `localities` have a row per household."""
    solve = _regression(members, localities, regression_weights, form.weights)
    regressors = sparse.hstack([members, localities], format="csr")
    diagonal = cross_product(regressors, form.squares * form.weights**2, regressors)
    fitted = cross_product(form.strata, form.weights, regressors) @ solve
    rates = form.loadings @ fitted
    through_rates = form.loadings.T @ (form.sources.T @ (form.sources @ rates))
    strata = form.totals[:, None] * fitted + through_rates
    return Expansion(solve, solve.T @ diagonal @ solve + fitted.T @ strata, strata, rates)


def _regression(
    members: sparse.csr_array,
    localities: sparse.csr_array,
    regression_weights: Floats,
    weights: Floats,
) -> Floats:
    """A: least squares on the cells, then the weighted mean of what is left in each locality."""
    gram = cross_product(members, regression_weights, members)
    scale = 1 / np.sqrt(np.where(gram.diagonal() > 0, gram.diagonal(), 1))
    scales = np.outer(scale, scale)
    inverse = np.linalg.pinv(gram * scales, rtol=1e-11, hermitian=True) * scales
    sizes = localities.T @ weights
    means = cross_product(localities, weights, members) / sizes[:, None]
    return np.block(
        [[inverse, np.zeros((len(gram), len(sizes)))], [-means @ inverse, np.diag(1 / sizes)]]
    )
