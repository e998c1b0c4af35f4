"""The country's two regressions of capture on every answer of the questionnaire."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from census_weights.methods.arrays import Booleans, Floats, Integers
from census_weights.methods.propensity.capture import SEGMENT_VARIANCES
from census_weights.methods.propensity.mixed_logistic import (
    Design,
    Priors,
    compact,
    fit_mixed_logistic,
)
from census_weights.methods.propensity.terms import INTERCEPT_VARIANCE

ANSWER_VARIANCE = 0.5**2
"""The prior of every answer. It alone deals with those that are constant, rare or collinear."""
MOST_SEGMENTS = 4000
"""Beyond this, neighbouring segments share an effect, which bounds the fit's memory."""


@dataclass(frozen=True)
class AnswerFit:
    """The intercept comes first. On k times as many households, whose log-likelihood has the
    gradient g here, Newton's next step is (`covariance` @ g - `shrinkage`) / k."""

    coefficients: Floats
    covariance: Floats
    shrinkage: Floats
    segment_variance: float


def fit_answers(x: sparse.csr_array, column: Integers, segment: Integers, y: Booleans) -> AnswerFit:
    """A logistic regression of y on x, beside normal effects of segments.

    Those effects keep what is hard about a place out of the answers that are common there.
    `column` says whose answer each column of x is; x leaves out one of each, the reference.
    `segment` is in ascending order.
    """
    # The reference has a prior like any other answer, so the fit is the same whichever it is. Its
    # effect is a shift of all the others.
    _, own = np.unique(column, return_inverse=True)
    shifts = sparse.csr_array(np.eye(own.max() + 1)[own])
    x = sparse.hstack([x, x @ shifts], format="csr")
    _, places = np.unique(segment, return_inverse=True)
    places //= places.max() // MOST_SEGMENTS + 1
    design = Design(compact(x), np.ones((places.max() + 1, 1)), places)
    groups = np.append(np.zeros(x.shape[1], np.int64), 1)
    limits = np.array([[ANSWER_VARIANCE] * 2, [INTERCEPT_VARIANCE] * 2, SEGMENT_VARIANCES])
    fit = fit_mixed_logistic(design, y, Priors(groups, limits))
    basis = sparse.block_array(
        [[None, None, np.ones((1, 1))], [sparse.eye_array(len(own)), shifts, None]], format="csr"
    )
    moves = basis @ fit.covariance
    return AnswerFit(
        basis @ fit.coefficients,
        basis @ moves.T,
        moves @ (fit.coefficients / fit.variances[groups]),
        float(fit.variances[-1]),
    )
