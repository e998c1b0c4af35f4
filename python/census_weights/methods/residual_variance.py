"""The linear algebra that lets SQL find the variance of residuals from a domain's own rows.

The variance is a quadratic form e'Ωe in the residuals e = y − Zθ, where Z holds a department's
controls and adjusted localities, and θ = At is linear in sums t over the rows where y is not zero:

    e'Ωe = y'Ωy − 2 (Z'Ωy)' A t + t' (A'Z'ΩZA) t

The SQL models say what Ω is. This module computes the matrices that do not depend on y.

Controls that span departments have one set of coefficients for the country. In a department, their
places in t hold those coefficients themselves, and `spanning_inverse` says how to get them.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.cross_products import cross_product
from census_weights.methods.zone_residuals import Zones
from census_weights.methods.zoned_matrix import RANK_TOLERANCE


@dataclass(frozen=True)
class Form:
    """e'Ωe = Σ squares·(we)² + Σ totals·E² + |sources · loadings · E|², with E = strata'(we).

    A column of `strata` may be any weighted sum of households, such as that of a fitted term.
    """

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
    fitted_covariance: Floats
    """A'Z'ΩZA, a row per regressor."""
    strata: Floats
    """What a unit of weighted y in a stratum adds to (Z'Ωy)'A, beyond Ω's diagonal."""
    rates: Floats
    """The fitted part, loadings · strata'(wZθ), of each rate."""
    spanning_squares: Floats
    """The sums of squares of the spanning controls."""
    spanning_remainder: Floats
    """What is left of their cross-products once the department's own controls are regressed out."""
    moments: Floats
    """x' diag(regression_weights) x, once the zones are regressed out."""


def expand(
    members: sparse.csr_array,
    localities: sparse.csr_array,
    regression_weights: Floats,
    form: Form,
    spanning: int = 0,
    total_errors: Floats | None = None,
    gram: Floats | None = None,
    zones: Zones | None = None,
    is_idle: Booleans | None = None,
) -> Expansion:
    """The matrices of one department, whose regressors are `members` and then `localities`.

    Args:
        members: Households × controls: the matrix x.
        localities: Households × localities, with a 1 where the household lies.
        regression_weights: Each household's weight in the regression on the controls.
        form: Ω.
        spanning: How many of the last controls span departments.
        total_errors: The standard errors of the totals of the other controls.
        gram: x' diag(regression_weights) x, if the caller has it.
        zones: Further controls, which are regressed out of `members` first.
        is_idle: Which of its own controls are no regressors, though their sums are needed.
    """
    own = members.shape[1] - spanning
    if gram is None:
        gram = cross_product(members, regression_weights, members)
    regressors = sparse.hstack([members, localities], format="csr")
    squares = form.squares * form.weights**2
    diagonal = cross_product(regressors, squares, regressors)
    if total_errors is not None:
        diagonal[np.diag_indices(own)] += total_errors**2
    in_strata = cross_product(form.strata, form.weights, regressors)
    in_localities = cross_product(localities, form.weights, members)
    net = gram
    if zones:
        net = gram - zones.explained_moments()
        diagonal -= zones.explained_squares(regressors, squares)
        in_strata[:, : len(gram)] -= zones.explained_sums(form.strata, form.weights)
        in_localities -= zones.explained_sums(localities, form.weights)

    used = np.ones(own) if is_idle is None else 1.0 - is_idle[:own]
    inverse = _inverse(net[:own, :own] * np.outer(used, used), gram.diagonal()[:own])
    explained = inverse @ net[:own, own:]
    on_controls = np.block([[inverse, -explained], [np.zeros((spanning, own)), np.eye(spanning)]])
    solve = _less_locality_means(on_controls, in_localities, localities.T @ form.weights)

    def times_solve(matrix: Floats) -> Floats:
        """The rows of the spanning controls, which may be thousands, are those of an identity."""
        if not spanning:
            return matrix @ solve
        others = np.r_[:own, len(gram) : len(solve)]
        product = matrix[:, others] @ solve[others]
        product[:, own : len(gram)] += matrix[:, own : len(gram)]
        return product

    fitted = times_solve(in_strata)
    del in_strata
    rates = form.loadings @ fitted
    through_rates = form.loadings.T @ (form.sources.T @ (form.sources @ rates))
    strata = form.totals[:, None] * fitted + through_rates
    fitted_covariance = times_solve(times_solve(diagonal).T) + fitted.T @ strata
    remainder = net[own:, own:] - net[own:, :own] @ explained
    return Expansion(
        solve, fitted_covariance, strata, rates, gram.diagonal()[own:].copy(), remainder, net
    )


def spanning_inverse(squares: Floats, remainder: Floats) -> Floats:
    """The inverse of the Schur complement, from the departments' sums of both arguments.

    Times the spanning controls' sums, less the part that each department's own controls explain,
    it gives their coefficients.
    """
    return _inverse(remainder, squares)


def _inverse(matrix: Floats, squares: Floats) -> Floats:
    """A generalised inverse, whose rank does not depend on the controls' units."""
    scale = 1 / np.sqrt(np.where(squares > 0, squares, 1))
    scales = np.outer(scale, scale)
    values, vectors = np.linalg.eigh(matrix * scales)
    kept = values > RANK_TOLERANCE * values.max(initial=1)
    return (vectors[:, kept] / values[kept]) @ vectors[:, kept].T * scales


def _less_locality_means(on_controls: Floats, totals: Floats, sizes: Floats) -> Floats:
    """A: the regression on the controls, then the weighted mean of what is left in a locality."""
    means = totals / sizes[:, None]
    return np.block(
        [
            [on_controls, np.zeros((len(on_controls), len(sizes)))],
            [-means @ on_controls, np.diag(1 / sizes)],
        ]
    )
