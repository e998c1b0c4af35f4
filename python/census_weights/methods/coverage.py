"""The regressions of a survey of persons: `svyglm`, but for terms that the survey cannot support.

Those shrink toward the model without them, in which a class is like the average of the others.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from census_weights.methods.arrays import Booleans, Floats, Integers
from census_weights.methods.cross_products import cross_product
from census_weights.methods.propensity.survey import (
    Sample,
    SurveyFit,
    from_first_categories,
    regress,
)
from census_weights.methods.propensity.terms import HANDFUL, WIDEST_VARIANCE, Note, Term, collinear

CERTAIN = 40.0
"""The log-odds whose chance rounds to 1."""
LEAST_SPREAD = 0.25
SPREAD_CLASSES = 5
"""So many well-surveyed classes tell how far another may be from their average."""
_SHRUNK = (Note.ABSENT, Note.ONE_CLUSTER, Note.FEW_PERSONS, Note.SEPARATED)


@dataclass(frozen=True)
class Scaling:
    """Groups of rows whose weights were scaled by a ratio from the same survey. Rows × groups."""

    members: sparse.csr_array
    shares: sparse.csr_array
    """What each row adds to the logarithm of each ratio."""


def fit_coverage(
    x: sparse.csr_array,
    terms: Sequence[Term],
    y: Floats,
    sample: Sample,
    in_census: Booleans,
    scaling: Scaling | None = None,
) -> SurveyFit:
    """Rows of weight 0 count only toward the design. `in_census` marks the terms that it has."""
    rows = np.flatnonzero(sample.weights > 0)
    x, y, weights = x[rows], y[rows], sample.weights[rows] / sample.weights[rows].mean()
    if (y == 1).all() or not y.any():
        return _certain(len(terms), bool(y[0]), len(sample.units[0]))
    notes, penalties = _screen(x, terms, y, weights, sample, rows, in_census)
    basis = _basis(x, terms, weights, notes)
    free = np.array([j for j, note in enumerate(notes) if note is None])
    gram = basis[:, free].T @ cross_product(x, np.ones(len(y)), x) @ basis[:, free]
    for j in free[collinear(gram, range(len(free)))]:
        notes[j] = Note.COLLINEAR
    fitted = np.flatnonzero([note is None or note in _SHRUNK for note in notes])
    basis = basis[:, fitted]
    found = regress(x @ sparse.csr_array(basis), y, weights, penalties[fitted])
    spreads = _spreads(basis @ found.coefficients, terms, notes)[fitted]
    if not found.has_converged:
        notes = [notes[0], *(note or Note.SEPARATED for note in notes[1:])]
    scores = sample.deviations(found.scores, rows)
    if scaling:
        of_ratios = sample.deviations(scaling.shares, np.arange(len(sample.weights)))
        scores += of_ratios @ (scaling.members[rows].T @ found.scores).toarray()
    return found.as_fit(from_first_categories(basis, terms, notes), notes, scores, spreads)


def _certain(count: int, response: bool, clusters: int) -> SurveyFit:
    coefficients = np.zeros(count)
    coefficients[0] = CERTAIN if response else -CERTAIN
    errors = np.zeros((count, clusters)), np.zeros((count, 0))
    return SurveyFit(coefficients, [Note.CONSTANT] * count, *errors)


def _screen(
    x: sparse.csr_array,
    terms: Sequence[Term],
    y: Floats,
    weights: Floats,
    sample: Sample,
    rows: Integers,
    in_census: Booleans,
) -> tuple[list[Note | None], Floats]:
    """Each term's note, and the penalty on its square."""
    held = sparse.csr_array(x != 0, dtype=np.float64)
    persons, successes, failures = (part @ held for part in (np.ones(len(y)), y, 1 - y))
    clusters = np.count_nonzero(sample.totals(held, rows), axis=0)
    notes: list[Note | None] = [None] * len(terms)
    for j, term in enumerate(terms):
        if term.kind in ("intercept", "number") or (
            term.kind == "category" and persons[j] == len(y)
        ):
            continue
        if not in_census[j]:
            # Its omissions would otherwise be nobody's.
            notes[j] = Note.NOT_IN_CENSUS
        elif not persons[j]:
            notes[j] = Note.ABSENT
        elif clusters[j] == 1:
            notes[j] = Note.ONE_CLUSTER
        elif persons[j] < HANDFUL:
            notes[j] = Note.FEW_PERSONS
        elif not (successes[j] and failures[j]):
            notes[j] = Note.SEPARATED
    # One cluster says little of its class, and a class without a success would have no end of
    # persons. However many they are, they count as a handful.
    is_doubtful = (clusters == 1) | (successes == 0)
    penalties = np.where(is_doubtful, np.maximum(weights @ held / HANDFUL, 1), 1) / WIDEST_VARIANCE
    return notes, penalties * [note in _SHRUNK for note in notes]


def _basis(
    x: sparse.csr_array, terms: Sequence[Term], weights: Floats, notes: list[Note | None]
) -> Floats:
    """Terms × terms: x @ basis has columns whose 0 is the survey's average. It adds notes."""
    basis, totals = np.eye(len(terms)), weights @ x
    for covariate in dict.fromkeys(term.covariate for term in terms[1:]):
        own = [j for j, term in enumerate(terms) if term.covariate == covariate]
        if terms[own[0]].kind == "number":
            number, missing = own[0], own[1:]
            is_given = x[:, missing].sum(axis=1) == 0
            values = x[:, [number]].toarray().ravel()[is_given]
            if not len(values) or values.min() == values.max():
                notes[number] = Note.CONSTANT
                continue
            basis[0, number], basis[missing, number] = -values.mean(), values.mean()
            basis[:, number] /= 2 * values.std()
        elif free := [j for j in own if notes[j] is None]:
            reference = max(free, key=lambda j: totals[j])
            basis[reference, free] = -totals[free] / totals[reference]
            notes[reference] = Note.REFERENCE
    return basis


def _spreads(coefficients: Floats, terms: Sequence[Term], notes: list[Note | None]) -> Floats:
    """How far each term may be from 0: as far as the classes beside it are, where those tell."""
    widest = np.sqrt(WIDEST_VARIANCE)
    spreads = np.full(len(terms), widest)
    covariates = np.array([term.covariate for term in terms])
    is_known = np.array([note in (None, Note.REFERENCE) for note in notes])
    for covariate in set(covariates):
        known = coefficients[is_known & (covariates == covariate)]
        if len(known) >= SPREAD_CLASSES:
            spreads[covariates == covariate] = np.clip(known.std(ddof=1), LEAST_SPREAD, widest)
    return spreads
