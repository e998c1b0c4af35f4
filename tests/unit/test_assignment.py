"""One partner for each record, and the evidence of a household; and dates as lists write them."""

from itertools import product

import numpy as np
import pytest

from census_weights.matching.dates import read_dates
from census_weights.matching.summary import _accuracy
from census_weights.methods.assignment import Pairs, is_greatest, one_to_one


@pytest.mark.parametrize("seed", range(10))
def test_probabilities_are_exact_where_the_pairs_form_no_cycle(seed):
    left, right = np.array([0, 0, 1, 1, 2, 3]), np.array([0, 1, 1, 2, 2, 2])
    odds = 10 ** np.random.default_rng(seed).uniform(-2, 4, 6)
    choices = np.array(list(product([False, True], repeat=6)))
    allowed = [len({*left[own]}) == len({*right[own]}) == own.sum() for own in choices]
    weights = np.array([odds[own].prod() for own in choices]) * allowed
    assert one_to_one(left, right, odds) == pytest.approx(
        weights @ choices / weights.sum(), abs=1e-3
    )


def test_the_first_of_equals_is_the_greatest():
    found = is_greatest(np.array([1, 0, 1, 1, 0]), np.array([2.0, 1, 3, 3, 0]))
    assert found.tolist() == [False, True, True, False, False]


def test_a_pair_gains_by_its_housemates_and_never_by_itself():
    """Two couples agree in both members, two in one, and two persons live alone."""
    ids, homes, sizes = np.arange(4), np.array([0, 0, 1, 2]), np.array([2, 2, 2, 1])
    own = np.array([10.0, 6, 20, 20])
    pairs = Pairs(ids, ids, homes, homes + 10, sizes, sizes, own, own, own)
    found, missing = np.log2(6 / 6.4), np.log2(0.4 / 6.4)
    assert pairs.support == pytest.approx([6 + found, 10 + found, missing, 0])


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1990-03-04", "1991-12-31 00:00:00"], (1990, 3, 4)),
        (["04/03/1990", "31/12/1991"], (1990, 3, 4)),
        (["03/04/1990", "12/31/1991"], (1990, 3, 4)),
        (["4.3.90", "31.12.91"], (90, 3, 4)),
        (["19900304", "19911231"], (1990, 3, 4)),
        (["4031990", "31121991"], (1990, 3, 4)),
        (["900304", "911231"], (90, 3, 4)),
        (["4 de marzo de 1990"], (1990, 3, 4)),
        (["March 4, 1990"], (1990, 3, 4)),
        (["04mar1990"], (1990, 3, 4)),
        (["32936"], (1990, 3, 4)),
        (["1990-25-03", "1991-12-31", "1992-01-30"], (1990, 25, 3)),
        (["not known"], None),
    ],
)
def test_dates(texts, expected):
    assert read_dates(texts).get(texts[0]) == expected


def test_the_clerks_sample_gives_precision_recall_and_their_effect():
    counts = {"source": "survey", "linked": 1000, "sure": 1000, "sure_not": 100}
    found = dict(_accuracy(counts, {"check link": [100, 0], "check non-link": [50, 10]}, 0.95))
    assert found["precision"] == pytest.approx([1, 1, 0.025 ** (1 / 100)])
    assert found["recall"][0] == pytest.approx(1000 / 1020)
    assert found["population_bias"][0] == pytest.approx(0.02)
