"""Survey-weighted logistic regression with its cluster-robust covariance, as R's `svyglm`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.special import expit, log_expit

from census_weights.methods.arrays import Booleans, Floats, Integers
from census_weights.methods.cross_products import cross_product
from census_weights.methods.propensity.terms import (
    INTERCEPT_VARIANCE,
    WIDEST_VARIANCE,
    Note,
    Term,
    collinear,
    screen,
)
from census_weights.methods.survey_errors import square_root

MOST_STEPS = 25
"""A regular fit takes under 10. A separated one gains about 1 in log-odds at each, for ever."""


@dataclass(frozen=True)
class Sample:
    """A survey's design, with an entry per row. `clusters` are told apart within `strata`."""

    weights: Floats
    clusters: Integers
    strata: Integers

    @cached_property
    def units(self) -> tuple[Integers, Integers]:
        """The first row of each cluster, in the order of the strata, and each row's cluster."""
        strata, clusters = (
            np.unique(codes, return_inverse=True)[1] for codes in (self.strata, self.clusters)
        )
        _, first, unit = np.unique(strata * len(clusters) + clusters, True, True)
        return first, unit

    def totals(self, values: sparse.csr_array, rows: Integers) -> Floats:
        """A row per cluster. `values` belong to `rows`."""
        first, unit = self.units
        return np.asarray(
            (sparse.eye_array(len(first), format="csc")[:, unit[rows]] @ values).toarray()
        )

    def deviations(self, values: sparse.csr_array, rows: Integers) -> Floats:
        """A row per cluster, whose cross-product is the covariance of the totals of `values`.

        `values` belong to `rows`, and other rows count only toward the number of clusters. A
        stratum's only cluster is compared with the mean of all: R's `survey.lonely.psu = "adjust"`.
        """
        totals, strata = self.totals(values, rows), self.strata[self.units[0]]
        _, stratum, sizes = np.unique(strata, return_inverse=True, return_counts=True)
        means = np.zeros((len(sizes), totals.shape[1]))
        np.add.at(means, stratum, totals / sizes[stratum, None])
        means[sizes == 1] = totals.mean(axis=0)
        factors = np.sqrt(sizes / np.maximum(sizes - 1, 1))
        deviations: Floats = (totals - means[stratum]) * factors[stratum, None]
        return deviations

    def ratios(self, x: sparse.csr_array, bases: Floats, rows: Integers) -> tuple[Floats, Floats]:
        """Over `rows`, the totals of x over those of x @ `bases`, and their standard errors.

        Both are NaN where the divisor is 0.
        """
        weighted = sparse.csr_array(x[rows].multiply(self.weights[rows, None]))
        totals, deviations = weighted.sum(axis=0), self.deviations(weighted, rows)
        below = np.where(totals @ bases > 0, totals @ bases, np.nan)
        errors = deviations - deviations @ bases * (totals / below)
        return totals / below, np.linalg.norm(errors, axis=0) / below


@dataclass(frozen=True)
class SurveyFit:
    coefficients: Floats
    notes: list[Note | None]
    influences: Floats
    """Coefficients × clusters: how far each cluster's deviation moves them."""
    priors: Floats
    """Coefficients × shrunk terms: how far the uncertainty of each moves them."""

    @property
    def deviations(self) -> Floats:
        """Coefficients × independent sources of error: a square root of the covariance."""
        return square_root(np.hstack([self.influences, self.priors]))


def fit_survey(
    x: sparse.csr_array,
    terms: Sequence[Term],
    y: Booleans,
    sample: Sample,
    left_out: Sequence[int] = (),
) -> SurveyFit:
    """Exact unless a term has a note.

    A class with few households, or whose households all respond, is shrunk: that cannot raise a
    weight far. Any other term with a note is left out. So are those of `left_out`.
    """
    rows = np.flatnonzero(sample.weights > 0)
    x, y, weights = x[rows], y[rows], sample.weights[rows] / sample.weights[rows].mean()
    screening = screen(x, terms, y)
    notes = list(screening.notes)
    for j in left_out:
        notes[j] = Note.REFERENCE if notes[j] == Note.REFERENCE else Note.ABSENT
    responds = np.asarray(abs(x).T @ y > 0)
    is_shrunk = np.array([note == Note.FEW for note in notes]) & responds
    is_shrunk |= np.array([note == Note.SEPARATED for note in notes]) & screening.always_responds
    free = np.flatnonzero(is_shrunk | [note is None for note in notes])
    z = x @ sparse.csr_array(screening.basis[:, free])
    spanned = collinear(cross_product(z, np.ones(len(y)), z), range(len(free)))
    for j in free[spanned]:
        notes[j] = Note.COLLINEAR
    free, z = free[~spanned], z[:, np.flatnonzero(~spanned)]

    found = regress(z, y.astype(np.float64), weights, is_shrunk[free] / WIDEST_VARIANCE)
    if not found.has_converged:
        for j in free[1:] if y.any() != y.all() else [0]:
            notes[j] = notes[j] or Note.SEPARATED
    basis = from_first_categories(screening.basis[:, free], terms, notes)
    return found.as_fit(basis, notes, sample.deviations(found.scores, rows))


@dataclass(frozen=True)
class Regression:
    """A logistic regression on the columns z, the first of which is the intercept."""

    coefficients: Floats
    penalties: Floats
    hessian: Floats
    scores: sparse.csr_array
    """What each row adds to the gradient."""
    has_converged: bool
    """If not, every coefficient was shrunk instead."""

    def as_fit(
        self, basis: Floats, notes: list[Note | None], scores: Floats, spreads: Floats | None = None
    ) -> SurveyFit:
        """In the terms x, where z = x @ `basis`. `scores` are the clusters' deviations.

        `spreads` are how far the shrunk coefficients may truly be from 0; by default, as their
        penalties say.
        """
        pulls = np.sqrt(self.penalties) if spreads is None else self.penalties * spreads
        parts = scores.T, np.diag(pulls)[:, pulls > 0]
        influences, priors = (basis @ np.linalg.solve(self.hessian, part) for part in parts)
        return SurveyFit(basis @ self.coefficients, notes, influences, priors)


def regress(z: sparse.csr_array, y: Floats, weights: Floats, penalties: Floats) -> Regression:
    """`y` may lie between 0 and 1."""
    coefficients, has_converged = _maximise(z, y, weights, penalties)
    if not has_converged:
        # Several terms separate the responses together, or every response is the same.
        penalties = np.maximum(penalties, 1 / WIDEST_VARIANCE)
        penalties[0] = 1 / INTERCEPT_VARIANCE
        coefficients, _ = _maximise(z, y, weights, penalties)
    chance = expit(z @ coefficients)
    hessian = cross_product(z, weights * chance * (1 - chance), z) + np.diag(penalties)
    scores = sparse.csr_array(sparse.diags_array(weights * (y - chance)) @ z)
    return Regression(coefficients, penalties, hessian, scores, has_converged)


def from_first_categories(basis: Floats, terms: Sequence[Term], notes: list[Note | None]) -> Floats:
    """States categories against the first, as R does, and moves the `notes` to match."""
    for old in [j for j, note in enumerate(notes) if note == Note.REFERENCE]:
        own = [j for j, term in enumerate(terms) if term.covariate == terms[old].covariate]
        notes[old] = None
        new = next(j for j in own if notes[j] is None)
        notes[new] = Note.REFERENCE
        basis[0] += basis[new]
        basis[own] -= basis[new].copy()
    return basis


def _maximise(
    z: sparse.csr_array, y: Floats, weights: Floats, penalties: Floats
) -> tuple[Floats, bool]:
    """Newton's method on the penalised pseudo-likelihood, and whether it came to rest."""

    def objective(coefficients: Floats) -> float:
        log_odds = z @ coefficients
        fit = weights @ (y * log_expit(log_odds) + (1 - y) * log_expit(-log_odds))
        return float(fit - penalties @ coefficients**2 / 2)

    coefficients = np.zeros(z.shape[1])
    for _ in range(MOST_STEPS):
        chance = expit(z @ coefficients)
        hessian = cross_product(z, weights * chance * (1 - chance), z) + np.diag(penalties)
        try:
            step = np.linalg.solve(hessian, (weights * (y - chance)) @ z - penalties * coefficients)
        except np.linalg.LinAlgError:
            break
        while np.abs(z @ step).max() > 1 and objective(coefficients + step) < objective(
            coefficients
        ):
            step /= 2
        coefficients += step
        if np.abs(step).max() < 1e-7:
            return coefficients, True
    return coefficients, False
