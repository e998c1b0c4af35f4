"""Integer weights keep segments, sections and further controls near, as well as the cells exact."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from census_weights.common.errors import CensusError
from census_weights.methods.rounding import round_weights
from households import department


def by_area(x, weights, rounded, area):
    size = x.sum(axis=1)
    rows = pd.DataFrame({"largest": size, "weighted": size * weights, "rounded": size * rounded})
    return rows.groupby(area).agg({"largest": "max", "weighted": "sum", "rounded": "sum"})


def uneven_segments(count, seed):
    """Many segments of a household or two, as in the countryside, and a few of hundreds."""
    rng = np.random.default_rng(seed)
    shares = rng.lognormal(0, 2, count // 50)
    return rng.choice(len(shares), count, p=shares / shares.sum())


@pytest.mark.parametrize("seed", range(4))
def test_segments_and_sections_stay_near_and_none_is_emptied(seed):
    x, weights, _ = department(12_000, seed, oldest=80)
    weights *= np.random.default_rng(seed).choice([0.3, 1], len(weights))
    segment = uneven_segments(len(weights), seed)
    result = round_weights(
        x, weights, x.T @ weights, seed, segments=segment, sections=segment // 12
    )
    assert result.missed == 0
    assert (np.abs(result.weights - weights) < 1).all()
    segments = by_area(x, weights, result.weights, segment)
    allowed = np.maximum(segments.largest, 0.005 * segments.weighted)
    assert ((segments.rounded - segments.weighted).abs() <= allowed).mean() >= 0.99
    assert segments.rounded.min() > 0 and (segments.weighted < 1).any()
    sections = by_area(x, weights, result.weights, segment // 12)
    assert (sections.rounded - sections.weighted).abs().max() < 12


def test_balancing_leaves_the_chance_of_rounding_up_near_the_fraction():
    x, _, _ = department(4_000, ages_per_cell=5)
    fractions = np.resize([0.05, 0.3, 0.5, 0.9], 4_000)
    weights, segment = 1 + fractions, uneven_segments(4_000, 1)
    runs = [round_weights(x, weights, x.T @ weights, run, segments=segment) for run in range(60)]
    ups = pd.Series(np.mean([run.weights for run in runs], axis=0) - weights)
    assert ups.groupby([fractions, np.minimum(x.sum(axis=1), 4)]).mean().abs().max() < 0.02


def test_further_controls_end_within_a_few_households():
    x, weights, _ = department(30_000)
    rng = np.random.default_rng(1)
    wages = rng.lognormal(10, 1, 30_000)
    controls = np.c_[np.ones(30_000), wages, rng.binomial(x.sum(axis=1).astype(int), 0.05)]
    result = round_weights(x, weights, x.T @ weights, 1, controls=controls)
    assert result.missed == 0
    # Rounding that ignored them would miss by about 70 households, 90 mean wages and 25 persons.
    assert (np.abs((result.weights - weights) @ controls) < [4, 4 * wages.mean(), 3]).all()


def test_large_households_meet_the_total_where_the_cells_cannot_all_be_met():
    rng = np.random.default_rng(1)
    row = np.repeat(np.arange(300), 2 + rng.poisson(5, 300))
    x = sparse.csr_array((np.ones(len(row)), (row, rng.integers(120, size=len(row)))))
    weights = rng.uniform(0.9, 1.3, 300)
    result = round_weights(x, weights, x.T @ weights, 1, keep_total=True)
    assert x.sum(axis=1) @ result.weights == round(x.sum(axis=1) @ weights)
    assert 0 < result.missed < 40


def test_the_total_comes_before_the_cells_only_when_asked():
    x, weights, totals = sparse.csr_array([[1, 0, 0], [0, 2, 0]]), [0.5, 1], [1, 2, 0]
    assert round_weights(x, weights, totals, 1).weights.tolist() == [1, 1]
    totals = [0, 2, 1]
    assert round_weights(x, weights, totals, 1).weights.tolist() == [0, 1]
    assert round_weights(x, weights, totals, 1, keep_total=True).weights.tolist() == [1, 1]


@pytest.mark.parametrize(
    "options", [{"segments": [1]}, {"sections": [1, 1]}, {"controls": [[1.0], [np.nan]]}]
)
def test_areas_and_controls_must_fit_the_households(options):
    with pytest.raises(CensusError, match="per row of x"):
        round_weights(sparse.eye_array(2), [1.5, 1.5], [1, 2], 1, **options)
