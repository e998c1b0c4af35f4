"""One department's chances of contact and of a web answer, household by household.

Contact is regressed on the web households, and a web answer on the contacted ones: the
conditional capture-recapture model of Huggins and Alho.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.special import logit

from census_weights.methods.arrays import Booleans, Floats, Integers
from census_weights.methods.propensity.joint_error import Deviations, joint_deviations
from census_weights.methods.propensity.mixed_logistic import (
    Design,
    MixedFit,
    Priors,
    compact,
    fit_mixed_logistic,
)
from census_weights.methods.propensity.terms import (
    HANDFUL,
    INTERCEPT_VARIANCE,
    WIDEST_VARIANCE,
    Note,
    Term,
    collinear,
    screen,
)

LEAST_VARIANCE = 1e-6
SEGMENT_VARIANCES = (LEAST_VARIANCE, 9.0)


@dataclass(frozen=True)
class Captures:
    """A department's enumerated households, in the order of their segments."""

    x: sparse.csr_array
    terms: Sequence[Term]
    segment: Integers
    is_web: Booleans
    is_linked: Booleans
    """True only for web households."""
    segment_types: Integers
    """For each segment, its type's number from 0."""


@dataclass(frozen=True)
class Estimates:
    """One regression. Its coefficients are those of x, of x's segment means, and of the types."""

    coefficients: Floats
    notes: list[Note | None]
    deviations: Floats
    """Coefficients × the sources of error that both regressions and all segments share."""
    segment_effects: Floats
    """With the intercept, the segment means and the type folded in."""
    segment_deviations: Floats
    """Segments × the shared sources."""
    own_deviations: Floats
    """Segments × each segment's own two sources."""
    segment_sd: float
    """The estimated standard deviation of the random effects."""
    is_left_out: Booleans
    """The segments that were not fitted, and have no effect of their own."""


def fit_captures(
    captures: Captures,
    min_web_households: int,
    country_rate: float,
    segment_variances: tuple[float, float] = SEGMENT_VARIANCES,
) -> tuple[Estimates, Estimates]:
    """The regressions of contact and of a web answer.

    A department with fewer than `min_web_households` web households, or with none linked, gets
    one linkage rate, drawn toward `country_rate`.
    """
    web, linked, field = (
        np.bincount(captures.segment[rows], minlength=len(captures.segment_types))
        for rows in (captures.is_web, captures.is_linked, ~captures.is_web)
    )
    if web.sum() < min_web_households or not linked.any():
        counts = int(web.sum()), int(linked.sum()), int(field.sum())
        return _one_rate(captures, *counts, min_web_households, country_rate)
    # Enumerators worked there and linked nobody, which says more about the links than the people.
    is_left_out = (web >= min_web_households) & (linked == 0) & (field >= HANDFUL)
    usable = ~is_left_out[captures.segment]
    contacted = captures.is_linked | ~captures.is_web
    means = _segment_means(captures)
    contact = _Regression(captures, means, usable & captures.is_web, captures.is_linked, "contact")
    answer = _Regression(captures, means, usable & contacted, captures.is_web, "web")
    fits = contact.fit(segment_variances), answer.fit(segment_variances)
    errors = joint_deviations((contact.of_successes(), answer.of_successes()), fits)
    return (
        contact.estimates(fits[0], errors[0], is_left_out),
        answer.estimates(fits[1], errors[1], is_left_out),
    )


def _segment_means(captures: Captures) -> Floats:
    """Of each term, over the households that give it; else the department's mean."""
    segments = np.empty((len(captures.segment_types), 0))
    sums = Design(captures.x, segments, captures.segment).household_sums(
        np.ones(len(captures.segment))
    )
    counts = np.repeat(sums[:, :1], len(captures.terms), axis=1)
    for j, term in enumerate(captures.terms):
        if term.kind == "missing":
            counts[:, captures.terms.index(replace(term, kind="number"))] -= sums[:, j]
    overall = sums.sum(axis=0) / np.maximum(counts.sum(axis=0), 1)
    return np.where(counts > 0, sums / np.maximum(counts, 1), overall)


class _Regression:
    """Chooses a regression's columns, and turns its fit back into coefficients of the terms.

    Its candidates are numbered as `Estimates.coefficients`: x, x's segment means, the types.
    """

    def __init__(
        self, captures: Captures, means: Floats, rows: Booleans, y: Booleans, name: str
    ) -> None:
        self.terms, count = captures.terms, len(captures.terms)
        x, segment, self.y = captures.x[np.flatnonzero(rows)], captures.segment[rows], y[rows]
        types = np.eye(captures.segment_types.max() + 1)[captures.segment_types]
        self.by_segment = np.hstack([np.tile(np.eye(1, count), (len(types), 1)), means, types])
        screening = screen(x, self.terms, self.y)
        self.notes = [*screening.notes, *[Note.ABSENT] * (count + types.shape[1])]
        basis = np.eye(len(self.notes))
        basis[:count, :count] = screening.basis
        self.fixed = np.zeros(len(self.notes))
        for j, term in enumerate(self.terms):
            if term.kind.endswith("_offset"):
                self.notes[j], self.fixed[j] = Note.OFFSET, term.kind == f"{name}_offset"
        self._admit_segment_terms(basis, np.bincount(segment, minlength=len(types)))

        free = np.flatnonzero([note is None for note in self.notes])
        is_own = (free > 0) & (free < count)
        own, shared = free[is_own], free[~is_own]
        of_households = compact(x @ sparse.csr_array(basis[:count, own]))
        of_segments = self.by_segment @ basis[:, shared]
        columns = np.concatenate([own, shared])
        # Of two terms that say the same, a type is kept before a covariate, and that before a mean.
        order = np.argsort(np.where(columns >= 2 * count, 0.5, columns), kind="stable")
        spanned = collinear(Design(of_households, of_segments, segment).gram(), order.tolist())
        spanned |= np.isin(columns - count, own[spanned[: len(own)]])
        for j in columns[spanned]:
            self.notes[j] = Note.COLLINEAR
        if spanned[: len(own)].any():
            kept = own[~spanned[: len(own)]]
            of_households = compact(x @ sparse.csr_array(basis[:count, kept]))
        self.offset = x @ self.fixed[:count]
        self.design = Design(
            of_households, of_segments[:, ~spanned[len(own) :]], segment, self.offset
        )
        self.columns = columns[~spanned]
        self.basis = basis[:, self.columns]

    def _admit_segment_terms(self, basis: Floats, households: Integers) -> None:
        """The types that occur, and the means of the terms that passed, per 2 deviations."""
        count = len(self.terms)
        centres = np.average(self.by_segment, axis=0, weights=households)
        deviations = np.sqrt(
            np.average((self.by_segment - centres) ** 2, axis=0, weights=households)
        )
        for j in range(2 * count, len(self.notes)):
            self.notes[j] = None if centres[j] else Note.ABSENT
        self.notes[2 * count + int(np.argmax(centres[2 * count :]))] = Note.REFERENCE
        for j, term in enumerate(self.terms):
            has_passed = self.fixed[j] or not self.notes[j]
            if not term.has_segment_mean or term.kind == "missing" or not has_passed:
                continue
            mean = count + j
            self.notes[mean] = Note.CONSTANT if deviations[mean] * basis[j, j] < 1e-6 else None
            if not self.notes[mean]:
                basis[[0, mean], mean] = np.array([-centres[mean], 1]) / (2 * deviations[mean])

    def fit(self, segment_variances: tuple[float, float]) -> MixedFit:
        """A covariate's categories share a variance, as do their means, and the types."""
        count = len(self.terms)
        families = [
            (j // count, self.terms[j % count]) if j < 2 * count else None for j in self.columns
        ]
        distinct = list(dict.fromkeys(families))
        groups = np.array([distinct.index(family) for family in families])
        limits = np.array([*[(LEAST_VARIANCE, WIDEST_VARIANCE)] * len(distinct), segment_variances])
        limits[groups[self.columns == 0]] = INTERCEPT_VARIANCE
        return fit_mixed_logistic(self.design, self.y, Priors(groups, limits))

    def of_successes(self) -> Design:
        rows = np.flatnonzero(self.y)
        design = self.design
        return Design(
            design.of_households[rows], design.of_segments, design.segment[rows], self.offset[rows]
        )

    def estimates(self, fit: MixedFit, errors: Deviations, is_left_out: Booleans) -> Estimates:
        coefficients, deviations = self.basis @ fit.coefficients, self.basis @ errors.coefficients
        return Estimates(
            coefficients + self.fixed,
            self.notes,
            deviations,
            self.by_segment @ coefficients + fit.effects,
            self.by_segment @ deviations + errors.effects,
            errors.own,
            float(np.sqrt(fit.variances[-1])),
            is_left_out,
        )


def _one_rate(
    captures: Captures, web: int, linked: int, field: int, borrowed: int, country_rate: float
) -> tuple[Estimates, Estimates]:
    """The dual system for a whole department, which borrows web households from the country."""
    evidence = (web if linked else 0) + borrowed
    rate = (linked + borrowed * country_rate) / evidence
    rate_error = 1 / np.sqrt(evidence * rate * (1 - rate))
    # Half a household keeps the log-odds finite where a channel has none.
    by_web, in_field = max(web, 0.5), max(field, 0.5)
    size = 2 * len(captures.terms) + captures.segment_types.max() + 1
    segments = len(captures.segment_types)

    def estimates(intercept: float, errors: list[float]) -> Estimates:
        first = np.eye(1, size)[0]
        return Estimates(
            first * intercept,
            [Note.THIN, *[Note.ABSENT] * (size - 1)],
            np.outer(first, errors),
            np.full(segments, intercept),
            np.tile(errors, (segments, 1)),
            np.zeros((segments, 2)),
            0.0,
            np.zeros(segments, bool),
        )

    answer_errors = [(1 - rate) * rate_error, np.sqrt(1 / by_web + 1 / in_field)]
    return (
        estimates(logit(rate), [rate_error, 0]),
        estimates(np.log(by_web * rate / in_field), answer_errors),
    )
