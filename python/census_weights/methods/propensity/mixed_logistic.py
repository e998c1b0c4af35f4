"""Logistic regression with normal effects of segments, and coefficients that are shrunk.

The variances are those of Laplace's approximation, by the updates of Fellner and Schall. The
segments' block of the Hessian is diagonal and is eliminated, so nothing is segments × segments.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.special import expit, log_expit

from census_weights.methods.arrays import Booleans, Floats, Integers
from census_weights.methods.cross_products import cross_product

MOST_STEPS = 60
MOST_UPDATES = 40
STEP_TOLERANCE = 1e-3
"""In log-odds. Newton's method leaves about the square of its last step."""
VARIANCE_TOLERANCE = 0.02
"""Relative, per unit of the last step: the variances are refined as the fit comes to rest."""
DENSE_COLUMNS = 32
DENSE_BLOCK = 2048
FULL_ROW = 20
"""With more entries a household, a block of rows multiplies many times faster as a dense one."""


def compact(columns: sparse.csr_array) -> Any:
    """A few columns multiply several times faster as a dense array; many would not fit as one."""
    return columns.toarray() if columns.shape[1] <= DENSE_COLUMNS else columns


@dataclass(frozen=True)
class Design:
    """The columns of a regression: first those that vary by household, then those by segment."""

    of_households: Any
    """A row per household: a sparse array, or the dense one that `compact` makes of it."""
    of_segments: Floats
    """A row per segment. The first column is the intercept."""
    segment: Integers
    """Each household's row of `of_segments`, in ascending order."""
    offset: Floats | float = 0.0
    """The part of each household's log-odds that is not estimated."""

    @property
    def segment_part(self) -> Floats:
        """`of_segments`, with zeros in place of the households' columns."""
        return np.pad(self.of_segments, ((0, 0), (self.of_households.shape[1], 0)))

    def predictor(self, coefficients: Floats, effects: Floats) -> Floats:
        own, shared = np.split(coefficients, [self.of_households.shape[1]])
        predictor: Floats = self.of_households @ own + self.offset
        return predictor + (self.of_segments @ shared + effects)[self.segment]

    def totals(self, values: Floats) -> Floats:
        """The sum of `values` in each segment."""
        return np.bincount(self.segment, values, len(self.of_segments)).astype(np.float64)

    def household_sums(self, factors: Floats) -> Floats:
        """Per segment, Σ factor × the households' columns, with zeros for the segments' ones."""
        segments, columns = self.of_segments.shape
        edges = np.searchsorted(self.segment, np.arange(segments + 1)).astype(np.int32)
        summing = sparse.csr_array(
            (factors, np.arange(len(factors), dtype=np.int32), edges), (segments, len(factors))
        )
        sums = summing @ self.of_households
        return np.pad(sums.toarray() if sparse.issparse(sums) else sums, ((0, 0), (0, columns)))

    def household_products(self, factors: Floats, other: "Design") -> Floats:
        """The cross-products of two designs' household columns, padded likewise."""
        left, right = self.of_households, other.of_households
        if left is right and sparse.issparse(left) and left.nnz > FULL_ROW * left.shape[0]:
            product = np.zeros((left.shape[1],) * 2)
            for first in range(0, len(factors), DENSE_BLOCK):
                rows = slice(first, first + DENSE_BLOCK)
                block = left[rows].toarray()
                block *= np.sqrt(factors[rows, None])
                product += block.T @ block
        elif sparse.issparse(left) or sparse.issparse(right):
            product = cross_product(sparse.csr_array(left), factors, sparse.csr_array(right))
        else:
            product = np.zeros((left.shape[1], right.shape[1]))
            for first in range(0, len(factors), DENSE_BLOCK):
                rows = slice(first, first + DENSE_BLOCK)
                product += left[rows].T @ (right[rows] * factors[rows, None])
        return np.pad(product, ((0, self.of_segments.shape[1]), (0, other.of_segments.shape[1])))

    def gram(self) -> Floats:
        """The cross-products of all columns."""
        ones, shared = np.ones(len(self.segment)), self.segment_part
        mixed = self.household_sums(ones).T @ shared
        own = self.household_products(ones, self)
        return own + mixed + mixed.T + (shared.T * self.totals(ones)) @ shared


@dataclass(frozen=True)
class Priors:
    """Coefficients of one group share a variance, which is estimated within its limits."""

    groups: Integers
    limits: Floats
    """The least and the greatest variance: a row per group, and a last for the segments."""


@dataclass(frozen=True)
class MixedFit:
    """The error of a segment's effect is -pull @ the coefficients' error, plus one of its own."""

    coefficients: Floats
    effects: Floats
    variances: Floats
    covariance: Floats
    """Of the coefficients, at their groups' greatest variances: a coefficient that was shrunk to
    0 is not thereby known to be 0."""
    pull: Floats
    own_deviations: Floats


def fit_mixed_logistic(design: Design, y: Booleans, priors: Priors) -> MixedFit:
    """The mode of the coefficients and of the segments' effects, at the estimated variances."""
    coefficients = np.zeros(len(priors.groups))
    odds = (y.sum() + 0.5) / ((~y).sum() + 0.5)
    coefficients[design.of_households.shape[1]] = np.log(odds) - np.mean(design.offset)
    effects = np.zeros(len(design.of_segments))
    variances = np.clip(0.25, *priors.limits.T)
    predictor = design.predictor(coefficients, effects)

    def objective(coefficients: Floats, effects: Floats, predictor: Floats) -> float:
        penalty = (coefficients**2 / variances[priors.groups]).sum()
        penalty += effects @ effects / variances[-1]
        return float(log_expit(np.where(y, predictor, -predictor)).sum() - penalty / 2)

    step = 1.0
    for _ in range(MOST_STEPS):
        working = _WorkingModel(design, y, predictor, priors)
        variances = working.estimate_variances(variances, VARIANCE_TOLERANCE * min(step, 1))
        proposal = working.solve(variances)
        old = (coefficients, effects, predictor)
        new = (proposal.coefficients, proposal.effects)
        point = (*new, design.predictor(*new))
        step = np.abs(point[2] - predictor).max(initial=0)
        # A step of less than 1 in every log-odds always improves on a logistic likelihood.
        while step > 1 and objective(*point) < objective(*old):
            point = ((point[0] + old[0]) / 2, (point[1] + old[1]) / 2, (point[2] + old[2]) / 2)
            step /= 2
        coefficients, effects, predictor = point
        if step < STEP_TOLERANCE:
            break
    widest = working.solve(np.append(priors.limits[:-1, 1], variances[-1]))
    return MixedFit(
        coefficients, effects, variances, widest.covariance, widest.pull, widest.own_deviations
    )


class _WorkingModel:
    """The weighted linear model that one Newton step solves, summed to segments.

    Once it is made, trying other variances costs nothing per household.
    """

    def __init__(self, design: Design, y: Booleans, predictor: Floats, priors: Priors) -> None:
        chance = expit(predictor)
        weights = np.maximum(chance * (1 - chance), 1e-12)
        responses = weights * (predictor - design.offset) + (y - chance)
        self.priors = priors
        self.information = design.totals(weights)
        divisor = np.where(self.information > 0, self.information, 1)
        sums = design.household_sums(weights)
        means = sums / divisor[:, None]
        self.means = means + design.segment_part
        self.mean_responses = design.totals(responses) / divisor
        self.within = design.household_products(weights, design) - sums.T @ means
        self.within_responses = (
            np.pad(responses @ design.of_households, (0, design.of_segments.shape[1]))
            - self.mean_responses @ sums
        )

    def solve(self, variances: Floats) -> MixedFit:
        borrowed = 1 / (1 + variances[-1] * self.information)
        own_share = variances[-1] * self.information * borrowed
        between = self.means.T * (self.information * borrowed)
        precision = self.within + between @ self.means
        precision[np.diag_indices_from(precision)] += 1 / variances[self.priors.groups]
        covariance = np.linalg.inv(precision).astype(np.float64)
        coefficients = covariance @ (self.within_responses + between @ self.mean_responses)
        effects = own_share * (self.mean_responses - self.means @ coefficients)
        pull = own_share[:, None] * self.means
        deviations = np.sqrt(variances[-1] * borrowed)
        return MixedFit(coefficients, effects, variances, covariance, pull, deviations)

    def estimate_variances(self, variances: Floats, tolerance: float) -> Floats:
        """Each becomes its effects' sum of squares over their effective degrees of freedom."""
        groups, count = self.priors.groups, len(variances) - 1
        for _ in range(MOST_UPDATES):
            fit = self.solve(variances)
            errors = np.append(
                np.bincount(groups, np.diag(fit.covariance), count),
                (fit.own_deviations**2).sum() + (fit.covariance * (fit.pull.T @ fit.pull)).sum(),
            )
            sizes = np.append(np.bincount(groups, minlength=count), len(fit.effects))
            squares = np.append(
                np.bincount(groups, fit.coefficients**2, count), fit.effects @ fit.effects
            )
            freedom = np.maximum(sizes - errors / variances, 1e-12)
            updated = np.clip(squares / freedom, *self.priors.limits.T).astype(np.float64)
            growth = updated / variances - 1
            variances = updated
            # A variance that falls toward 0 stops mattering; one that rises from there does not.
            if np.maximum(growth, -growth * np.minimum(freedom, 1)).max() < tolerance:
                break
        return variances
