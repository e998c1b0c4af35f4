"""Which terms of a logistic regression its data can support, and on what scale."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

import numpy as np
from scipy import sparse

from census_weights.methods.arrays import Booleans, Floats, Integers

HANDFUL = 10
"""A term needs this many households that differ from the rest."""
WIDEST_VARIANCE = 1.0
"""The prior variance of a coefficient that is shrunk least, in log-odds per unit of its scale."""
INTERCEPT_VARIANCE = 1e4
"""Matters only where every response is the same, and keeps the intercept finite there."""
COLLINEAR_SHARE = 1e-9


class Note(StrEnum):
    """Why a term was not estimated freely."""

    REFERENCE = "reference"
    ABSENT = "absent"
    CONSTANT = "constant"
    FEW = "few_households"
    SEPARATED = "separated"
    COLLINEAR = "collinear"
    THIN = "thin_department"
    OFFSET = "offset"
    FEW_PERSONS = "few_persons"
    ONE_CLUSTER = "one_cluster"
    NOT_IN_CENSUS = "not_in_census"


@dataclass(frozen=True)
class Term:
    """A column of x, whose first column is the intercept.

    A covariate's categories add up to 1. A number is 0 where its `missing` term is 1. An offset
    has the coefficient 1 in its regression of capture, and 0 in the other.
    """

    covariate: str
    kind: Literal["intercept", "number", "missing", "category", "contact_offset", "web_offset"]
    has_segment_mean: bool = True
    """Whether `fit_captures` adds its mean in the segment. Without it, shrinking the segments'
    effects biases the total of any trait that goes with them, even one without an effect."""


@dataclass(frozen=True)
class Screening:
    notes: list[Note | None]
    basis: Floats
    """Terms × terms. Column j of x @ basis is term j in units of its scale, with nulls at the
    mean; basis @ the coefficients of those columns gives the coefficients of x."""
    always_responds: Booleans
    """Whether every household that has the term has the response 1, and some others do not."""


def screen(x: sparse.csr_array, terms: Sequence[Term], y: Booleans) -> Screening:
    """Looks at each term alone; `collinear` looks at them together."""
    columns = x.tocsc()
    rows_of = np.split(columns.indices, columns.indptr[1:-1])
    values_of = np.split(columns.data, columns.indptr[1:-1])
    holders = np.diff(columns.indptr)
    successes = np.array([np.count_nonzero(y[rows]) for rows in rows_of])
    totals = np.array([len(y) - successes[0], successes[0]])
    missing_of = {term.covariate: j for j, term in enumerate(terms) if term.kind == "missing"}

    notes: list[Note | None] = [None] * len(terms)
    basis = np.eye(len(terms))
    for j, term in enumerate(terms[1:], 1):
        missing = missing_of.get(term.covariate) if term.kind == "number" else None
        unstored = [j] if missing is None else [j, missing]
        zeros = totals - [(holders - successes)[unstored].sum(), successes[unstored].sum()]
        values = values_of[j]
        if term.kind != "number" and not len(values):
            notes[j] = Note.ABSENT
            continue
        notes[j] = _trouble(values, y[rows_of[j]], zeros)
        if term.kind == "number" and notes[j] != Note.CONSTANT:
            mean, scale = _mean_and_scale(values, zeros.sum())
            # Centring fills a sparse column, and is needed only where 0 is far from the values.
            basis[0, j] = 0 if zeros.any() else -mean
            if missing is not None:
                basis[missing, j] = mean
            basis[:, j] /= scale

    is_mixed = (successes > 0) & (successes < holders)
    for covariate in {term.covariate for term in terms if term.kind == "category"}:
        own = [j for j, term in enumerate(terms) if term.covariate == covariate]
        reference = max(own, key=lambda j: (is_mixed[j], holders[j]))
        is_alone = np.count_nonzero(holders[own]) == 1
        notes[reference] = Note.CONSTANT if is_alone else Note.REFERENCE
    return Screening(notes, basis, (successes == holders) & (successes < successes[0]))


def _trouble(values: Floats, y: Booleans, zeros: Integers) -> Note | None:
    """`zeros` counts the failures and the successes among the households whose value is 0."""
    sides = [
        np.append(values[y == response], np.zeros(min(zeros[response], 1))) for response in (0, 1)
    ]
    lowest = [side.min(initial=np.inf) for side in sides]
    highest = [side.max(initial=-np.inf) for side in sides]
    if min(lowest) >= max(highest):
        return Note.CONSTANT
    at_an_end = max(
        np.count_nonzero(values == end) + (zeros.sum() if end == 0 else 0)
        for end in (min(lowest), max(highest))
    )
    if len(values) + zeros.sum() - at_an_end < HANDFUL:
        return Note.FEW
    return Note.SEPARATED if highest[0] <= lowest[1] or highest[1] <= lowest[0] else None


def _mean_and_scale(values: Floats, zeros: int) -> tuple[float, float]:
    """The scale is the gap between two values, as between categories, or else 2 deviations."""
    count = len(values) + zeros
    mean = values.sum() / count
    low, high = (
        values.min(initial=0 if zeros else np.inf),
        values.max(initial=0 if zeros else -np.inf),
    )
    if (zeros == 0 or low * high == 0) and ((values == low) | (values == high)).all():
        return mean, high - low
    return mean, 2 * np.sqrt((np.square(values - mean).sum() + zeros * mean**2) / count)


def collinear(gram: Floats, order: Iterable[int]) -> Booleans:
    """The columns that those before them in `order` already span, from their cross-products."""
    left = gram.copy()
    spanned = np.zeros(len(gram), bool)
    for j in order:
        spanned[j] = left[j, j] <= COLLINEAR_SHARE * gram[j, j]
        if not spanned[j]:
            left -= np.outer(left[j], left[j] / left[j, j])
    return spanned
