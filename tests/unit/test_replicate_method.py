"""The pieces of the replicate weights, on arrays."""

import numpy as np
import pytest
from scipy import sparse

from census_weights.methods.replicates import CommonErrors, Design, draw_replicates
from census_weights.methods.replicates.signs import balanced_signs


@pytest.mark.parametrize("count", [4, 80, 200])
def test_signs_are_orthogonal_within_a_run_and_never_alike_between_runs(count):
    signs = np.array(list(balanced_signs(3 * count, count, np.random.default_rng(0))), float)
    products = signs.T @ signs / count
    assert (products[count:, count:][:count, :count] == np.eye(count)).all()
    assert count == 4 or np.abs(products - np.eye(3 * count)).max() < 0.6


def design(spread, households=60, **changes):
    """Two departments of two cells, a dependent total, and a total over both with an error."""
    random = np.random.default_rng(1)
    weights, strata = random.uniform(1, 2, households), np.arange(households) * 6 // households
    cells = sparse.block_diag(np.split(random.integers(0, 3, (households, 2)), 2)).toarray()
    x = np.column_stack([cells, cells[:, 0] + cells[:, 1], random.normal(5, 3, households)])
    squares = spread * random.uniform(0.05, 0.15, 6)
    terms = sparse.csr_array(random.normal(0, 0.15, (households, 3)))
    deviations = sparse.csr_array(random.normal(0, 0.5, (3, 4)))
    parts = {
        "weights": weights,
        "squares": squares[strata],
        "strata": strata,
        "centrings": squares / (households / 6) * [1, 1, 1, 1, 0, 0],
        "counts": random.uniform(0, 0.02, 6),
        "common": [CommonErrors(-1 / weights, terms, deviations)],
        "localities": sparse.csr_array((np.arange(households) < 15)[:, None] * 1.0),
        "x": sparse.csr_array(x),
        "total_errors": np.array([0, 0, 0, 0, 0, 8.0]),
        "regression_weights": random.uniform(0.5, 1, households) * (np.arange(households) % 9 > 0),
        "reserve_weights": weights,
        "departments": [slice(0, households // 2), slice(households // 2, households)],
    }
    return Design(**parts | changes)


def test_replicates_have_the_variance_of_the_formula():
    own = design(1)
    w, x, q = own.weights, own.x.toarray(), own.regression_weights
    y = np.column_stack([np.eye(60)[:, ::7], np.eye(6)[own.strata], x[:, 5], np.ones(60)])
    beta = np.linalg.pinv(x.T @ (q[:, None] * x)) @ x.T @ (q[:, None] * y)
    residuals = y - x @ beta
    residuals[:15] -= np.average(residuals[:15], axis=0, weights=w[:15])
    z = w[:, None] * residuals
    totals = np.eye(6)[own.strata].T @ z
    variance = (
        own.squares @ z**2
        + (own.counts - own.centrings) @ totals**2
        + (((own.common[0].terms @ own.common[0].deviations).T @ residuals) ** 2).sum(axis=0)
        + own.total_errors**2 @ beta**2
    )
    moves = np.array([replicate.weights for replicate in draw_replicates(own, 2000, 0)]) - w
    assert np.sqrt(4 * ((moves @ y) ** 2).mean(axis=0) / variance) == pytest.approx(1, abs=0.04)
    assert np.abs(moves @ x) == pytest.approx(np.tile(own.total_errors / 2, (2000, 1)), abs=1e-8)


@pytest.mark.parametrize(("spread", "households", "is_damped"), [(25, 120, False), (400, 12, True)])
def test_wild_draws_stay_positive_and_calibrated(spread, households, is_damped):
    own = design(spread, households, total_errors=np.zeros(6))
    replicates = list(draw_replicates(own, 20, 0))
    weights = np.array([replicate.weights for replicate in replicates])
    assert (weights / own.weights).min() == pytest.approx(0.01)
    assert np.abs((weights - own.weights) @ own.x).max() < 1e-6
    assert any(replicate.damped for replicate in replicates) == is_damped


def test_a_total_is_met_when_all_its_households_are_out_of_the_regression():
    own = design(1, regression_weights=np.arange(60) // 30 * 1.0, total_errors=np.zeros(6))
    for replicate in draw_replicates(own, 4, 0):
        assert replicate.weights @ own.x == pytest.approx(own.weights @ own.x, rel=1e-9)
