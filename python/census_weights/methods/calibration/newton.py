"""Damped Newton on the dual problem, which has one unknown per cell.

With u = x'multipliers / size and g = F(u) clipped to its bounds, the dual is convex and its
gradient is the gap between the totals reached and those wanted. Clipping inside the dual makes
the result the optimum of the bounded problem: a household can leave a bound that it once touched.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lapack

from census_weights.methods.calibration.distances import Curve
from census_weights.methods.calibration.problem import Floats, Problem

TOLERANCE = 1e-12
# A gap this small that no longer shrinks is rounding error.
ACCEPTABLE_GAP = 1e-10
MAX_ITERATIONS = 200
MIN_DAMPING = 1e-17
RANK_TOLERANCE = 1e-11


@dataclass(frozen=True)
class Solution:
    multipliers: Floats
    g: Floats
    iterations: int


def independent_cells(problem: Problem) -> NDArray[np.intp]:
    """A largest set of cells of which none follows from the others, by pivoted Cholesky."""
    occupied = np.flatnonzero(problem.moments.diagonal() > 0)
    if not occupied.size:
        return occupied
    moments = problem.moments[np.ix_(occupied, occupied)]
    norms = np.sqrt(moments.diagonal())
    _, pivots, rank, _ = lapack.dpstrf(moments / np.outer(norms, norms), tol=RANK_TOLERANCE)
    return np.sort(occupied[pivots[:rank] - 1])


def solve_dual(
    problem: Problem,
    curve: Curve,
    cells: NDArray[np.intp],
    *,
    slack: float = 0.0,
    guess: Floats | None = None,
    tolerance: float = TOLERANCE,
) -> Solution:
    """Meet the totals of `cells`, or stop on finding that they are out of reach.

    With `slack`, a cell may miss by slack * multiplier, so that a solution always exists.
    """
    multipliers = np.zeros_like(problem.totals) if guess is None else guess.copy()
    u = problem.x @ multipliers / problem.sizes
    square = np.ix_(cells, cells)
    damping, previous_gap = MIN_DAMPING, np.inf
    for iteration in range(MAX_ITERATIONS + 1):  # noqa: B007
        g = _factors(problem, curve, u)
        residual = problem.totals - problem.reached(g) - slack * multipliers
        gap = np.abs(residual / problem.scale)[cells].max(initial=0)
        if gap <= tolerance or previous_gap <= gap <= ACCEPTABLE_GAP:
            break
        if not slack and gap > previous_gap / 2 and _is_out_of_reach(problem, multipliers, u):
            break
        previous_gap = gap

        free = (g > problem.lower) & (g < problem.upper)
        hessian = problem.curvature(curve.slope(g) * free)[square] + slack * np.eye(len(cells))
        step = np.zeros_like(multipliers)
        step[cells] = _damped_step(hessian, problem.moments[square], damping, residual[cells])
        change = problem.x @ step / problem.sizes
        descent, penalty = float(residual @ step), slack * float(step @ step)
        length = _step_length(problem, curve, u, g, change, descent, penalty)
        multipliers += length * step
        u += length * change
        damping = max(damping / 10, MIN_DAMPING) if length == 1 else min(damping / length, 1)
    return Solution(multipliers, g, iteration)


def _factors(problem: Problem, curve: Curve, u: Floats) -> Floats:
    return np.clip(curve.factor(u), problem.lower, problem.upper)


def _damped_step(hessian: Floats, moments: Floats, damping: float, residual: Floats) -> Floats:
    """Households at their bounds can leave the Hessian singular; a share of M makes up for them."""
    while True:
        _, step, failed = lapack.dposv(hessian + damping * moments, residual)
        if not failed:
            return step
        damping *= 100


def _step_length(
    problem: Problem,
    curve: Curve,
    u: Floats,
    g: Floats,
    change: Floats,
    descent: float,
    penalty: float,
) -> float:
    """Halve the step until the dual falls.

    Near the optimum, differences of the dual drown in rounding error, but its slope does not.
    It is convex, so its slopes half way along and at the end bound its change from above.
    """
    leverage = problem.start * problem.sizes * change

    def slope(length: float) -> float:
        moved = _factors(problem, curve, u + length * change) - g
        return float(leverage @ moved) + length * penalty - descent

    length, at_end = 1.0, slope(1.0)
    while at_end > 0 and length > 1e-18:
        half_way = slope(length / 2)
        if half_way + at_end < -descent / 10:
            break
        length, at_end = length / 2, half_way
    return length


def _is_out_of_reach(problem: Problem, multipliers: Floats, u: Floats) -> bool:
    """Farkas' proof: even the weights that push furthest along the multipliers fall short."""
    # No positive weight can exceed the largest total, whatever the bounds.
    ceiling = problem.totals.max() / problem.x.data.min() / problem.start
    extreme = np.where(u > 0, np.minimum(problem.upper, ceiling), np.maximum(problem.lower, 0))
    shortfall = multipliers @ (problem.totals - problem.reached(extreme))
    return bool(shortfall > TOLERANCE * (np.abs(multipliers) @ problem.scale))
