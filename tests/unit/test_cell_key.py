"""The perturbation table, against published figures and a general optimiser."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.special import xlogy

from census_weights.methods.cell_key import Noise, noise_row, round_figures, weighted_figures
from harness import REAL_DATA, needs_real_data

# Every key is tried once, so a mean over these is an expectation.
KEYS = (np.arange(100_000) + 0.5) / 100_000


@needs_real_data
def test_the_noise_of_ptable():
    row = pd.read_csv(REAL_DATA / "disclosure" / "noise_row.csv")
    outcomes, chances = noise_row(row.i[0], row.D[0], row.V[0], smallest=row.js[0] + 1)
    assert outcomes.tolist() == row.j.tolist()
    assert chances == pytest.approx(row.p, abs=5e-5)


@needs_real_data
def test_the_weighted_counts_of_cellkey():
    cells = pd.read_csv(REAL_DATA / "disclosure" / "weighted_counts.csv")
    assert weighted_figures(cells.puwc, cells.uwc, cells.wc).tolist() == pytest.approx(
        cells.pwc.tolist(), abs=5e-5
    )


@pytest.mark.parametrize(("count", "variance"), [(1, 2.5), (2, 2.5), (3, 2.5), (6, 3), (9, 40)])
def test_no_other_noise_has_more_entropy(count, variance):
    outcomes, chances = noise_row(count, 5, variance)
    assert outcomes.tolist() == [n for n in range(count - 5, count + 6) if n == 0 or n >= 3]
    noise = outcomes - count
    best = minimize(
        lambda p: xlogy(p, p).sum(),
        np.full(len(noise), 1 / len(noise)),
        bounds=[(1e-12, 1)] * len(noise),
        constraints=[
            {"type": "eq", "fun": lambda p: [p.sum() - 1, p @ noise]},
            {"type": "ineq", "fun": lambda p: variance - p @ noise**2},
        ],
        options={"ftol": 1e-13, "maxiter": 500},
    )
    assert chances == pytest.approx(best.x, abs=1e-4)


@given(st.integers(3, 8), st.sampled_from([2, 2.01, 2.5, 30]), st.integers(0, 14))
def test_noise_is_unbiased_and_bounded_and_hides_small_counts(max_noise, variance, count):
    outcomes, chances = noise_row(count, max_noise, variance)
    assert chances @ outcomes == pytest.approx(count, abs=1e-9)
    assert chances @ (outcomes - count) ** 2 <= variance + 1e-9
    assert np.abs(outcomes - count).max() <= max_noise
    assert not {1, 2} & set(outcomes)


def test_keys_draw_from_the_table():
    noise = Noise(5, 2.5)
    assert not noise.perturb(np.zeros(len(KEYS), int), KEYS).any()
    for count in (1, 2, 3, 7, 8, 9, 1000):
        noisy = noise.perturb(np.full(len(KEYS), count), KEYS)
        assert (noisy.mean(), noisy.var()) == pytest.approx((count, 2.5), abs=1e-3)
        assert not {1, 2} & set(noisy)


def test_a_count_that_cannot_be_hidden_is_refused():
    with pytest.raises(ValueError, match="count of 1"):
        noise_row(1, 5, 1.9)


@pytest.mark.parametrize("figure", [0, 0.9, 2.4, 3, 3.3, 1234.75])
def test_rounding_is_unbiased_and_gives_no_1_or_2(figure):
    rounded = round_figures(np.full(len(KEYS), float(figure)), KEYS)
    assert rounded.mean() == pytest.approx(figure, abs=1e-4)
    assert set(rounded) <= ({0, 3} if figure < 3 else {int(figure), int(figure) + 1})
