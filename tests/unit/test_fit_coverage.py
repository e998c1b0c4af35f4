"""Terms that a survey of persons cannot support, and the errors that its tables share."""

import numpy as np
import pytest
from scipy import sparse
from scipy.special import expit

from census_weights.methods.coverage import fit_coverage
from census_weights.methods.propensity import Note, Sample, Term
from census_weights.methods.survey_errors import Errors, deviations_beside, deviations_of, stacked


def fitted(*classes, in_census=None):
    """A class is its matched and unmatched persons and its clusters. Gives chances and errors."""
    own = np.repeat(np.arange(len(classes)), [a + b for a, b, _ in classes])
    y = np.concatenate([np.r_[np.ones(a), np.zeros(b)] for a, b, _ in classes])
    clusters = np.concatenate([np.arange(a + b) % max(n, 1) for a, b, n in classes]) + 100 * own
    x = sparse.csr_array(np.c_[np.ones(len(y)), np.eye(len(classes))[own]])
    terms = [Term("(intercept)", "intercept"), *[Term("department", "category")] * len(classes)]
    sample = Sample(np.ones(len(y)), clusters, 0 * own)
    fit = fit_coverage(x, terms, y, sample, np.array([True, *(in_census or [True] * len(classes))]))
    errors = np.linalg.norm(fit.deviations[0] + fit.deviations[1:], axis=1)
    return expit(fit.coefficients[0] + fit.coefficients[1:]), errors, fit.notes[1:]


KNOWN = (800, 200, 20), (950, 50, 20)


def test_supported_classes_keep_their_own_rates():
    chances, _, notes = fitted(*KNOWN)
    assert chances == pytest.approx([0.8, 0.95], abs=1e-9)
    assert notes == [Note.REFERENCE, None]


def test_an_absent_class_is_like_the_average_and_not_like_the_reference():
    chances, errors, notes = fitted(*KNOWN, (0, 0, 0))
    assert chances == pytest.approx([0.8, 0.95, expit((np.log(4) + np.log(19)) / 2)])
    assert notes[2] == Note.ABSENT and 1 < errors[2] < 1.05


def test_many_alike_classes_say_that_an_absent_one_is_near_them():
    _, errors, _ = fitted(*[(900, 100, 20)] * 5, (0, 0, 0))
    assert errors[5] == pytest.approx(0.25, abs=0.01)


@pytest.mark.parametrize(
    ("thin", "note", "low", "high"),
    [
        ((300, 0, 10), Note.SEPARATED, 0.98, 0.999),
        ((0, 300, 10), Note.SEPARATED, 0.15, 0.6),
        ((30, 30, 1), Note.ONE_CLUSTER, 0.55, 0.8),
        ((2, 3, 3), Note.FEW_PERSONS, 0.55, 0.85),
    ],
)
def test_a_thin_class_shrinks_and_keeps_an_error(thin, note, low, high):
    chances, errors, notes = fitted(*KNOWN, thin)
    assert notes[2] == note and low < chances[2] < high and errors[2] > 0.15


def test_the_omissions_of_a_class_that_the_census_lacks_are_not_lost():
    chances, _, notes = fitted((900, 100, 20), (0, 100, 10), in_census=[True, False])
    assert notes[1] == Note.NOT_IN_CENSUS and chances[0] == pytest.approx(900 / 1100)


def test_a_response_that_never_varies_is_certain():
    chances, errors, _ = fitted((50, 0, 5), (50, 0, 5))
    assert chances.tolist() == [1, 1] and not errors.any()


@pytest.mark.parametrize("seed", range(5))
def test_a_later_fit_joins_the_sources_of_an_earlier_one(seed):
    rng = np.random.default_rng(seed)
    first = Errors(list("abcdefgh"), rng.normal(size=(4, 8)), rng.normal(size=(4, 1)))
    first.influences[1], first.own[1] = 0, 0
    first.influences[3], first.own[3] = first.influences[2], first.own[2]
    later = rng.normal(size=(3, 6)) * [[1], [1e-6], [1e4]]
    second = Errors(list("hgfxyz"), later, np.zeros((3, 0)))
    root = deviations_of(first)
    shared, own = deviations_beside(second, first, root)
    assert shared @ root.T == pytest.approx(later[:, :3] @ first.influences[:, :4:-1].T, abs=1e-9)
    assert shared @ shared.T + own @ own.T == pytest.approx(later @ later.T, rel=1e-7)
    assert stacked([first, second]).influences.shape == (7, 11)
