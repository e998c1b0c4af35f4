"""The calibration solver: small cases with known answers, its errors, and its properties."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import linprog, lsq_linear, minimize
from threadpoolctl import threadpool_limits

from census_weights.methods.calibration import CalibrationError, calibrate
from households import department

DISTANCES = ["linear", "raking", "logit"]
seeds = st.integers(0, 10_000)
distances = st.sampled_from(DISTANCES)


def small(rows, totals, start=None, **options):
    """Households as rows of [men, women]."""
    options.setdefault("cell_names", ["men", "women"][: len(totals)])
    start = [1] * len(rows) if start is None else start
    return calibrate(sparse.csr_array(rows), start, totals, **options)


def refusal(*arguments, **options):
    with pytest.raises(CalibrationError) as caught:
        small(*arguments, **options)
    return str(caught.value)


@pytest.mark.parametrize("distance", DISTANCES)
@pytest.mark.parametrize(
    ("rows", "start", "totals", "weights", "rank"),
    [
        ([[1], [3]], [1, 1], [5], [1.25, 1.25], 1),
        ([[1], [1]], [1, 2], [6], [2, 4], 1),
        ([[1, 1]], [1], [2, 2], [2], 1),
        ([[2, 0]], [1], [3, 0], [1.5], 1),
        ([[1, 0], [1, 1]], [1, 1], [3, 2], [1, 2], 2),
    ],
)
def test_small_cases(rows, start, totals, weights, rank, distance):
    result = small(rows, totals, start, distance=distance, g_bounds=(0.3, 3))
    np.testing.assert_allclose(result.weights, weights, rtol=1e-11)
    assert result.rank == rank


def test_sizes_of_one_give_the_ordinary_regression_weights():
    np.testing.assert_allclose(small([[1], [3]], [5], sizes=[1, 1]).weights, [1.1, 1.3])


def test_a_department_without_households_has_no_weights():
    assert small(np.zeros((0, 2)), [0, 0]).weights.size == 0


@pytest.mark.parametrize("distance", DISTANCES)
def test_totals_already_met_leave_every_factor_at_one(distance):
    x, start, _ = department(500)
    result = calibrate(x, start, x.T @ start, distance=distance, g_bounds=(0.3, 3))
    assert (result.g == 1).all()
    assert result.iterations == 0


def test_raking_travels_far():
    result = small([[1, 0], [0, 1]], [1e6, 1e-3], distance="raking")
    np.testing.assert_allclose(result.weights, [1e6, 1e-3], rtol=1e-11)


def test_logit_keeps_its_curve_where_weight_bounds_clip_it():
    result = small(
        [[1], [1], [1]], [8], [1, 2, 3], distance="logit", g_bounds=(0.5, 2), weight_bounds=(0, 3.5)
    )
    np.testing.assert_allclose(result.weights, [1.5, 3, 3.5])
    assert result.at_bound.tolist() == [0, 0, 1]


@pytest.mark.parametrize("distance", DISTANCES)
@pytest.mark.parametrize(
    ("rows", "totals", "phrase"),
    [
        ([[1]] * 10, [30], "men needs 30, but at most 20 can be reached"),
        ([[1]] * 10, [20.0001], "men needs 20.0001, but at most 20 can be reached"),
        ([[1]] * 10, [0], "men needs 0, but no fewer than 3 can be reached"),
        ([[1, 0]], [1, 3], "women needs 3, but no household has such a member"),
        ([[1, 1]], [1, 2], "men needs 1, nearest 1.5; women needs 2, nearest 1.5"),
        ([[1, 0], [1, 1]], [1, 2], "men needs 1, nearest 1.65; women needs 2, nearest 1.35"),
    ],
)
def test_unreachable_totals_name_the_cells_and_the_nearest(rows, totals, phrase, distance):
    message = refusal(rows, totals, distance=distance, g_bounds=(0.3, 2))
    assert phrase in message
    assert "calibration.g_bounds [0.3, 2]" in message


@pytest.mark.parametrize("distance", ["linear", "raking"])
def test_weights_must_be_positive_without_any_bounds(distance):
    rows = [[1, 0], [1, 1]]
    message = refusal(rows, [1, 2], distance=distance)
    assert "men needs 1, nearest 1.5; women needs 2, nearest 1.5" in message
    assert ("the lowest is -1" in message) == (distance == "linear")
    assert "not positive (the lowest is 0)" in refusal(rows, [2, 2], distance=distance)


def test_a_negative_weight_that_bounds_would_avoid_says_so():
    rows, totals = [[1, 0], [1, 1], [0, 1]], [0.5, 6]
    assert "a lower bound above 0" in refusal(rows, totals)
    assert small(rows, totals, g_bounds=(0.1, 9)).weights.min() == 0.1


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ({"start": [1, 30], "g_bounds": (0.3, 3), "weight_bounds": (0.1, 6)}, "allow 9 to 90"),
        ({"start": [1, np.nan]}, "start_weights must be finite and positive"),
        ({"start": [1, 0]}, "the first is 0, for row 1"),
        ({"start": [1]}, "one value per row of x: 2"),
        ({"totals": [-1]}, "totals must be finite and not negative"),
        ({"rows": [[1], [0]]}, "sizes"),
        ({"rows": [[1], [-1]]}, "member counts"),
        ({"g_bounds": (3, 0.3)}, "0 <= lower < upper"),
        ({"distance": "logit"}, "needs finite g_bounds"),
        ({"distance": "cubic"}, "not linear, raking or logit"),
        ({"cell_names": ["a", "b"]}, "2 names for 1 columns"),
    ],
)
def test_bad_arguments_are_named(options, phrase):
    assert phrase in refusal(**{"rows": [[1], [1]], "totals": [2]} | options)


@given(seeds)
def test_bounded_linear_is_the_optimum_that_a_general_solver_finds(seed):
    x, start, _ = department(25, seed, ages_per_cell=60)
    x = x[:, x.sum(axis=0) > 0]
    costs, effects = x.sum(axis=1) * start, x.T.toarray() * start
    totals = effects @ np.random.default_rng(seed).choice([0.81, 1.29], 25)
    optimum = minimize(
        lambda g: (costs @ (g - 1) ** 2, 2 * costs * (g - 1)),
        np.ones(25),
        jac=True,
        bounds=[(0.8, 1.3)] * 25,
        constraints={"type": "eq", "fun": lambda g: effects @ g - totals, "jac": lambda _: effects},
        options={"ftol": 1e-13, "maxiter": 500},
    )
    result = calibrate(x, start, totals, g_bounds=(0.8, 1.3))
    np.testing.assert_allclose(result.g, optimum.x, atol=1e-5)


@given(seeds, distances, st.sampled_from([5, 60, 400]))
def test_the_edge_of_feasibility_is_where_a_linear_program_puts_it(seed, distance, count):
    x, start, _ = department(count, seed, ages_per_cell=5)
    lower, upper = np.maximum(0.5 * start, 0.6), np.minimum(2 * start, 2.4)
    centre = x.T @ start
    direction = x.T @ np.random.default_rng(seed).normal(size=count)
    reach = linprog(
        np.r_[np.zeros(count), -1],
        A_eq=sparse.hstack([x.T, -direction[:, None]]),
        b_eq=centre,
        bounds=np.c_[np.r_[lower, 0], np.r_[upper, np.inf]],
    ).x[-1]
    options = {"distance": distance, "g_bounds": (0.5, 2), "weight_bounds": (0.6, 2.4)}

    inside = centre + reach * (1 - 1e-7) * direction
    weights = calibrate(x, start, inside, **options).weights
    np.testing.assert_allclose(x.T @ weights, inside, rtol=1e-11)
    assert ((lower <= weights) & (weights <= upper)).all()
    with pytest.raises(CalibrationError, match="cannot be met"):
        calibrate(x, start, centre + reach * (1 + 1e-5) * direction, **options)


@given(seeds)
def test_the_nearest_totals_are_those_of_bounded_least_squares(seed):
    x, start, _ = department(300, seed, ages_per_cell=25)
    x = x[:, x.sum(axis=0) > 0]
    totals = x.T @ start * np.resize([0.52, 1.95], x.shape[1])
    closest = lsq_linear(x.T.toarray(), totals, (0.5 * start, 2 * start), method="bvls", tol=1e-13)
    with pytest.raises(CalibrationError) as caught:
        calibrate(x, start, totals, g_bounds=(0.5, 2))
    named = re.findall(r"cell (\d+) needs [\d.]+, nearest (\d+(?:\.\d+)?)", str(caught.value))
    assert len(named) >= 2
    for cell, nearest in named:
        assert float(nearest) == pytest.approx((x.T @ closest.x)[int(cell)], abs=0.006)


@given(seeds, distances)
def test_redundant_cells_change_nothing(seed, distance):
    x, start, totals = department(400, seed, ages_per_cell=10)
    options = {"sizes": x.sum(axis=1), "distance": distance, "g_bounds": (0.3, 3)}
    plain = calibrate(x, start, totals, **options)
    wider = sparse.hstack([x, x.sum(axis=1)[:, None], x[:, [3]]])
    redundant = calibrate(wider, start, [*totals, totals.sum(), totals[3]], **options)
    np.testing.assert_allclose(redundant.weights, plain.weights, rtol=1e-9)
    assert redundant.rank == plain.rank == np.linalg.matrix_rank(x.toarray())


@pytest.mark.parametrize("distance", DISTANCES)
def test_a_large_department_is_bit_identical_whatever_the_threads_and_storage(distance):
    x, start, totals = department(150_000)
    results = []
    for threads, matrix in [(1, x), (2, x.tocoo().astype(np.int16))]:
        with threadpool_limits(threads):
            results.append(calibrate(matrix, start, totals, distance=distance, g_bounds=(0.8, 1.3)))
    assert results[0].weights.tobytes() == results[1].weights.tobytes()
    np.testing.assert_allclose(x.T @ results[0].weights, totals, rtol=2e-12)
