"""Integer weights: floor or ceiling, exact where that can be, and still random."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from census_weights.common.errors import CensusError
from census_weights.methods.rounding import round_weights
from households import department


def rounded(x, weights, seed=(5, 7)):
    """Round to the weights' own totals, checking what must always hold."""
    result = round_weights(x, weights, x.T @ weights, seed)
    assert result.weights.dtype == np.int32
    assert ((result.weights == np.floor(weights)) | (result.weights == np.ceil(weights))).all()
    assert result.missed == np.abs(x.T @ result.weights - result.targets).sum()
    return result


@pytest.mark.parametrize(
    ("totals", "targets"),
    [
        ([1.6, 2.7, 3.7], [1, 3, 4]),
        ([1.4, 1.4, 1.4], [2, 1, 1]),
        ([2 - 1e-13, 3 + 1e-13, 0], [2, 3, 0]),
    ],
)
def test_totals_are_rounded_by_largest_remainder(totals, targets):
    result = round_weights(sparse.eye_array(3), totals, totals, seed=1)
    assert result.targets.tolist() == result.weights.tolist() == targets


@pytest.mark.parametrize("count", [1_000, 5_000, 100_000])
def test_every_cell_is_exact(count):
    x, weights, _ = department(count, oldest=75)
    assert rounded(x, weights).missed == 0


@pytest.mark.parametrize("sizes", [(2, 3, 4), (3, 4, 5)])
def test_every_cell_is_exact_where_nobody_lives_alone(sizes):
    x, weights, _ = department(3_000, ages_per_cell=10)
    kept = np.isin(x.sum(axis=1), sizes)
    assert rounded(x[kept], weights[kept]).missed == 0


def test_couples_miss_an_odd_total_by_one():
    x, weights, _ = department(20_000)
    couples = x.sum(axis=1) == 2
    x, weights = x[couples], weights[couples]
    weights[0] += 0.5 - weights.sum() % 1
    assert rounded(x, weights).missed == 1


@given(st.integers(0, 10_000), st.integers(1, 11), st.sampled_from([15, 50, 100]))
def test_the_miss_is_the_least_of_all_roundings(seed, count, ages_per_cell):
    x, weights, _ = department(count, seed, ages_per_cell=ages_per_cell)
    weights[::4] = 2
    result = rounded(x, weights)
    every = np.array(list(product(*zip(np.floor(weights), np.ceil(weights), strict=True))))
    assert result.missed == np.abs(every @ x.toarray() - result.targets).sum(axis=1).min()


def test_the_chance_of_rounding_up_stays_near_the_fraction():
    x, _, _ = department(4_000, ages_per_cell=5)
    fractions = np.resize([0.05, 0.3, 0.5, 0.9], 4_000)
    ups = np.mean([rounded(x, 1 + fractions, (run, 7)).weights - 1 for run in range(100)], axis=0)
    sizes = np.minimum(x.sum(axis=1), 4)
    for fraction, size in product(set(fractions), set(sizes)):
        share = ups[(fractions == fraction) & (sizes == size)].mean()
        assert share == pytest.approx(fraction, abs=0.02)
    assert np.abs(ups - fractions).max() < 0.25


def test_the_seed_alone_decides():
    x, weights, _ = department(600)
    first = rounded(x, weights, 1).weights
    assert (first == rounded(x.tocsc(), weights, 1).weights).all()
    assert (first != rounded(x, weights, 2).weights).any()


def test_whole_weights_and_empty_departments_are_left_alone():
    assert round_weights(sparse.csr_array([[1], [2]]), [1, 2], [6], 1).missed == 1
    assert round_weights(sparse.csr_array((0, 2)), [], [0, 0], 1).weights.size == 0


@pytest.mark.parametrize(("members", "weight"), [(1, np.nan), (1, -1), (1, 3e9), (0.5, 1)])
def test_what_cannot_be_rounded_is_refused(members, weight):
    with pytest.raises(CensusError, match="weights"):
        round_weights(sparse.csr_array([[members]]), [weight], [1], 1)
