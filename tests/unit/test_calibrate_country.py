"""Further totals, tolerances, spanning totals and the omitted part, against general solvers."""

import re
from dataclasses import replace
from itertools import permutations
from unittest.mock import DEFAULT, patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import linprog, minimize

from census_weights.methods.calibration import (
    Block,
    CalibrationError,
    Totals,
    api,
    calibrate,
    calibrate_country,
)
from census_weights.methods.calibration.control_conflicts import smallest_conflict
from census_weights.methods.cross_products import cross_product
from households import department

DISTANCES = ["linear", "raking", "logit"]
BOUNDS = (0.6, 1.6)
OWN = ["homes", "homes_again", "workers"]
SPANNING = ["persons", "balance", "all_homes"]
seeds = st.integers(0, 10_000)


class Country:
    """Three departments whose totals are those of some weights within the bounds.

    `homes_again` repeats `homes`, `persons` sums the cells, and `all_homes` sums `homes`.
    """

    def __init__(self, seed, households=20, tolerance=0.0, noise=0.0, omitted=False):
        rng = np.random.default_rng(seed)
        self.blocks, own, shared, values = [], [], [], []
        for number in range(3):
            cells, start, _ = department(households, seed + number, ages_per_cell=50)
            cells, sizes = cells.toarray(), cells.sum(axis=1)
            ones, balance = np.ones(households), rng.normal(0, 1e6, households)
            own.append(np.c_[cells, ones, ones, rng.binomial(sizes.astype(int), 0.5)])
            shared.append(np.c_[sizes, balance, ones])
            values.append(start * rng.uniform(0.7, 1.5, households))
            controls = ["benchmarks"] * cells.shape[1] + OWN
            self.blocks.append(
                Block(
                    np.c_[own[-1], shared[-1]],
                    start,
                    sizes,
                    self._totals(own[-1].T @ values[-1], controls, tolerance, noise, rng),
                    (start - 1 + 0.01) if omitted else None,
                    BOUNDS,
                    name=str(number),
                )
            )
        spanning = np.vstack(shared).T @ np.concatenate(values)
        self.spanning = self._totals(spanning, SPANNING, tolerance, noise, rng)
        self.x = np.c_[sparse.block_diag(own).toarray(), np.vstack(shared)]
        self.start, self.sizes = self.each("start_weights"), self.each("sizes")
        self.movable = self.each("movable_weights") if omitted else self.start

    @staticmethod
    def _totals(values, controls, tolerance, noise, rng):
        is_further = np.array(controls) != "benchmarks"
        values = values * (1 + is_further * rng.uniform(-noise, noise, len(values)))
        return Totals(values, tolerance * is_further, names=controls, controls=controls)

    def each(self, name):
        return np.concatenate([getattr(block, name) for block in self.blocks])

    def column(self, name):
        parts = [*(block.totals for block in self.blocks), self.spanning]
        return np.concatenate([getattr(totals, name) for totals in parts])

    def margins(self):
        return self.column("tolerances") * np.abs(self.column("values"))

    def solve(self, **options):
        self.results = list(calibrate_country(self.blocks, self.spanning, **options))
        return np.concatenate([result.weights for result in self.results])

    def multipliers(self):
        own = [result.multipliers[: -len(SPANNING)] for result in self.results]
        return np.concatenate([*own, self.results[0].multipliers[-len(SPANNING) :]])


def factor_of(distance, u, start, movable):
    """The weight over the starting weight, as docs/reference/calibration.md defines it."""
    share = movable / start
    if distance == "linear":
        return 1 + share * u
    if distance == "raking":
        tangent = (u < np.log(0.1)) & (share != 1).any()
        return 1 - share + share * np.where(tangent, 0.1 * (1 + u - np.log(0.1)), np.exp(u))
    low, high = BOUNDS
    grown = np.exp((share * u * (high - low) / ((1 - low) * (high - 1))).clip(max=500))
    return (low * (high - 1) + high * (1 - low) * grown) / (high - 1 + (1 - low) * grown)


@pytest.mark.parametrize("distance", DISTANCES)
@given(seeds, st.sampled_from([0, 0.03]), st.booleans())
def test_the_weights_meet_the_conditions_of_an_optimum(distance, seed, tolerance, omitted):
    country = Country(seed, 40, tolerance, tolerance * 0.9, omitted)
    weights = country.solve(distance=distance)
    multipliers, values = country.multipliers(), country.column("values")
    with np.errstate(over="ignore"):
        g = factor_of(
            distance, country.x @ multipliers / country.sizes, country.start, country.movable
        )
    np.testing.assert_allclose(weights, country.start * g.clip(*BOUNDS), rtol=1e-8)

    size = np.abs(country.x).T @ weights + 1
    misses, margins = (values - country.x.T @ weights) / size, country.margins() / size
    assert (np.abs(misses) <= margins + 1e-9).all()
    pulled = multipliers != 0
    np.testing.assert_allclose(misses[pulled], (margins * np.sign(multipliers))[pulled], atol=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_a_general_solver_finds_the_same_optimum_within_tolerances(seed):
    country = Country(seed, tolerance=0.03, noise=0.025, omitted=seed % 2)
    size = np.abs(country.x).sum(axis=0) + 1
    effects, values = (country.x / size).T, country.column("values") / size
    margins, costs = country.margins() / size, country.sizes / country.movable
    exact = (margins == 0) & (values != 0)
    loose = np.r_[effects[margins > 0], -effects[margins > 0]]
    limits = np.r_[(values + margins)[margins > 0], (margins - values)[margins > 0]]
    optimum = minimize(
        lambda w: (costs @ (w - country.start) ** 2, 2 * costs * (w - country.start)),
        country.start,
        jac=True,
        bounds=np.outer(country.start, BOUNDS),
        constraints=[
            {
                "type": "eq",
                "fun": lambda w: (effects @ w - values)[exact],
                "jac": lambda _: effects[exact],
            },
            {"type": "ineq", "fun": lambda w: limits - loose @ w, "jac": lambda _: -loose},
        ],
        options={"ftol": 1e-14, "maxiter": 500},
    )
    np.testing.assert_allclose(country.solve(), optimum.x, atol=1e-5)


def test_blocks_that_are_not_kept_give_the_same_bits():
    country = Country(3, 200, tolerance=0.01)
    kept, reread = (country.solve(distance="raking", kept_bytes=size) for size in (10**9, 0))
    assert kept.tobytes() == reread.tobytes()


@pytest.mark.parametrize("distance", DISTANCES)
def test_moving_the_omitted_part_is_calibrating_it_to_what_is_left(distance):
    """Under logit that holds where every household has the same share."""
    x, start, _ = department(300, ages_per_cell=20)
    omitted = start / 4 if distance == "logit" else start - 1
    left = x.T @ (omitted * np.random.default_rng(1).uniform(0.8, 1.8, 300))
    alone = calibrate(
        x, omitted, left, distance=distance, g_bounds=(0.2, 5) if distance == "logit" else None
    )
    totals = Totals(left + x.T @ (start - omitted))
    block = Block(x, start, x.sum(axis=1), totals, omitted, (0.8, 2))
    (result,) = calibrate_country([block], distance=distance)
    np.testing.assert_allclose(result.weights, start - omitted + alone.weights, rtol=1e-10)


@pytest.mark.parametrize("distance", DISTANCES)
def test_a_benchmark_below_the_count_is_met_when_only_the_omitted_part_moves(distance):
    block = Block([[1], [1]], [1.2, 1.2], [1, 1], Totals([1.8]), [0.2, 0.2], (0.3, 3))
    (result,) = calibrate_country([block], distance=distance)
    np.testing.assert_allclose(result.weights, [0.9, 0.9])


def is_feasible(country, margins):
    held = np.isfinite(margins)
    size = (np.abs(country.x).sum(axis=0) + 1)[held]
    effects, values = (country.x[:, held] / size).T, country.column("values")[held] / size
    limits = np.r_[values + margins[held] / size, margins[held] / size - values]
    bounds = np.outer(country.start, BOUNDS)
    return linprog(0 * country.start, np.r_[effects, -effects], limits, bounds=bounds).success


@given(seeds, st.sampled_from(DISTANCES), st.sampled_from([0.025, 0.05]))
def test_totals_are_refused_only_where_a_linear_program_finds_no_weights(seed, distance, noise):
    country = Country(seed, 12, 0.03, noise, omitted=seed % 2)
    with patch.multiple(api, explain_block=lambda *_: CalibrationError(), explain_country=DEFAULT):
        try:
            is_solved = country.solve(distance=distance).all()
        except CalibrationError:
            is_solved = False
    assert is_solved == is_feasible(country, country.margins())


@pytest.mark.parametrize("distance", DISTANCES)
@pytest.mark.parametrize(
    ("control", "factor", "named"),
    [
        ("persons", 1.05, {"persons"}),
        ("persons", 1.5, {"persons"}),
        ("all_homes", 0.97, {"all_homes", "homes_again"}),
        ("balance", 9, {"balance"}),
    ],
)
def test_the_tolerance_offered_is_the_least_that_a_linear_program_finds(
    control, factor, named, distance
):
    country = Country(5)
    spanning = country.spanning
    country.spanning = replace(
        spanning, values=spanning.values * np.where(spanning.controls == control, factor, 1)
    )
    with pytest.raises(CalibrationError) as caught:
        country.solve(distance=distance)
    findings, remedy = str(caught.value).split("Check these")
    assert set(re.findall(r"[:;] (\w+) needs", findings)) == named
    tolerance = float(re.search(r"tolerance: ([\d.]+)", remedy)[1])
    relaxed = re.findall(r"controls\.(\w+)", remedy)
    sizes = np.abs(country.column("values")) * np.isin(country.column("controls"), relaxed)
    assert is_feasible(country, tolerance * sizes)
    assert not is_feasible(country, 0.9 * tolerance * sizes)

    def relax(totals):
        return replace(totals, tolerances=tolerance * np.isin(totals.controls, relaxed))

    country.spanning = relax(country.spanning)
    country.blocks = [replace(block, totals=relax(block.totals)) for block in country.blocks]
    assert (country.solve(distance=distance) > 0).all()


def refusal(x, values, controls, **options):
    totals = Totals(values, names=[f"<{n}>" for n in range(len(values))], controls=controls)
    block = Block(x, np.ones(len(x)), np.ones(len(x)), totals, name="A", **options)
    with pytest.raises(CalibrationError, match=r"^Department A: ") as caught:
        list(calibrate_country([block]))
    return str(caught.value)


def test_only_the_totals_in_conflict_are_named():
    """Four men, of whom two live in each of two towns; there are 3 homes in each, but 4 men."""
    x = [[1, 0, 1, 0, 1], [1, 0, 1, 0, 0], [1, 0, 0, 1, 1], [1, 0, 0, 1, 0], [0, 1, 0, 0, 1]]
    message = refusal(x, [4, 1, 3, 3, 3], ["benchmarks"] * 2 + ["homes"] * 2 + ["cars"])
    assert re.findall(r"<(\d)>", message) == ["2", "3", "0"]
    assert "<2> needs 3, and has 2 before calibration" in message
    assert "`tolerance: 0.34` on controls.homes would do" in message


@pytest.mark.parametrize("order", [*permutations(["towns", "homes", "homes_again"])])
def test_of_two_conflicts_the_smaller_is_named(order):
    """Four homes in four towns. The towns' totals sum to 8, and the two counts say 5 and 8."""
    columns = {"towns": np.eye(4), "homes": np.ones((4, 1)), "homes_again": np.ones((4, 1))}
    values = {"towns": [2] * 4, "homes": [5], "homes_again": [8]}
    controls = ["benchmarks", *(name for name in order for _ in values[name])]
    x = np.hstack([np.eye(4, 1), *(columns[name] for name in order)])
    message = refusal(x, [2, *(value for name in order for value in values[name])], controls)
    assert {controls[int(n)] for n in re.findall(r"<(\d)>", message)} == {"homes", "homes_again"}


@given(st.lists(st.sets(st.integers(0, 8), min_size=1), min_size=1, max_size=3))
def test_the_smallest_of_any_planted_conflicts_is_found(planted):
    totals = Totals(np.ones(9), controls=["benchmarks"] * 3 + list("aabbbc"))

    def can_meet(margins):
        return not any(np.isfinite(margins[list(conflict)]).all() for conflict in planted)

    found = set(np.flatnonzero(smallest_conflict(can_meet, totals, 300)))
    assert found in planted
    assert len(found) == min(map(len, planted))


def test_the_search_for_a_smaller_conflict_keeps_its_budget():
    """Thirty separate conflicts, whose combinations would never end."""
    tried = []

    def can_meet(margins):
        tried.append(margins)
        return not np.isfinite(margins).reshape(30, 4).all(axis=1).any()

    found = smallest_conflict(can_meet, Totals(np.ones(120), controls="homes"), 50)
    assert found.sum() == 4
    assert len(tried) <= 2 * 50 + 4


def test_a_total_that_no_tolerance_would_save_says_so():
    message = refusal([[1, 0], [1, 0]], [2, 5], ["benchmarks", "cars"], g_bounds=(0.5, 2))
    assert "This total cannot be met within calibration.g_bounds [0.5, 2]: <1> needs 5" in message
    assert "no `tolerance` would do" in message


def test_a_department_that_fails_alone_is_blamed_and_not_the_spanning_totals():
    country = Country(1)
    totals = country.blocks[1].totals
    country.blocks[1] = replace(country.blocks[1], totals=replace(totals, values=totals.values * 3))
    with pytest.raises(CalibrationError, match=r"^Department 1: The benchmarks cannot be met"):
        country.solve()


def test_full_columns_give_the_same_cross_product():
    rng = np.random.default_rng(0)
    dense = rng.normal(size=(3_000, 30)) * (rng.random((3_000, 30)) < np.resize([0.02, 0.7], 30))
    x, factors = sparse.csr_array(dense), rng.random(3_000)
    expected = dense.T * factors @ dense
    np.testing.assert_allclose(cross_product(x, factors, x), expected, atol=1e-10)
    for copies in (1, 2):  # Few columns of y are taken as dense ones, and many as sparse ones.
        y = sparse.hstack([x] * copies, format="csr")
        np.testing.assert_allclose(
            cross_product(x, factors, y), np.tile(expected, copies), atol=1e-10
        )
