"""A square root of the covariance of the two regressions of capture, taken together.

A linked household is a success in both, so their errors are positively correlated. Without that
covariance the variance of a dual-system total falls short of Petersen's, by about a tenth.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from census_weights.methods.arrays import Floats
from census_weights.methods.propensity.mixed_logistic import Design, MixedFit

MOST_CORRELATION = 0.99


@dataclass(frozen=True)
class Deviations:
    """How far one standard deviation of each independent source moves one regression."""

    coefficients: Floats
    """Coefficients × the sources that the department shares."""
    effects: Floats
    """Segments × the same sources."""
    own: Floats
    """Segments × 2: each segment's own two sources."""


def joint_deviations(
    linked: tuple[Design, Design], fits: tuple[MixedFit, MixedFit]
) -> tuple[Deviations, Deviations]:
    """`linked` has the linked households' rows of each regression's design.

    Exact, except that a segment's own sources are not reduced by the little of them that the
    other regression's coefficients explain.
    """
    products = np.ones(len(linked[0].segment))
    for design, fit in zip(linked, fits, strict=True):
        products *= expit(-design.predictor(fit.coefficients, fit.effects))
    totals = linked[0].totals(products)
    sums = [design.household_sums(products) for design in linked]
    offsets = [design.segment_part - fit.pull for design, fit in zip(linked, fits, strict=True)]
    # The covariance of one regression's score with the score of the other's segment.
    with_segments = [sums[k] + totals[:, None] * offsets[k] for k in (0, 1)]
    scores = linked[0].household_products(products, linked[1])
    scores += sums[0].T @ offsets[1] + offsets[0].T @ with_segments[1]

    roots = [np.linalg.cholesky((fit.covariance + fit.covariance.T) / 2) for fit in fits]
    left, values, right = np.linalg.svd(roots[0].T @ scores @ roots[1], full_matrices=False)
    across = (left * np.minimum(values, MOST_CORRELATION)) @ right
    first, second = across.shape
    mixing = np.linalg.cholesky(np.block([[np.eye(first), across], [across.T, np.eye(second)]]))
    spans = (slice(first), slice(first, None))
    unmixing = np.linalg.inv(mixing).T

    correlation = totals * fits[0].own_deviations * fits[1].own_deviations
    correlation = np.minimum(correlation, MOST_CORRELATION)
    own = (np.array([[1, 0]]), np.column_stack([correlation, np.sqrt(1 - correlation**2)]))

    def deviations(k: int) -> Deviations:
        other, deviation = 1 - k, fits[k].own_deviations[:, None]
        coefficients = (roots[k] @ mixing[spans[k]]).astype(np.float64)
        explained = with_segments[other] @ roots[other] @ unmixing[spans[other]]
        effects = deviation**2 * explained - fits[k].pull @ coefficients
        return Deviations(coefficients, effects, deviation * own[k])

    return deviations(0), deviations(1)
