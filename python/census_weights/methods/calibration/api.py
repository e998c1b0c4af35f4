"""The calibration of one department."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from threadpoolctl import ThreadpoolController

from census_weights.methods.calibration.conflicts import explain_conflict, explain_nonpositive
from census_weights.methods.calibration.distances import curve_of
from census_weights.methods.calibration.newton import ACCEPTABLE_GAP, independent_cells, solve_dual
from census_weights.methods.calibration.problem import CalibrationError, Floats, Pair, make_problem

# Where the totals force a weight to zero, the solver stops just beside it, on either side.
SMALLEST_FACTOR = 1e-9


@dataclass(frozen=True)
class CalibrationResult:
    """The weights, and how they were reached."""

    weights: Floats
    g: Floats
    """Each weight over its starting weight."""
    at_bound: NDArray[np.int8]
    """-1 where a lower bound holds the household, 1 where an upper bound does, otherwise 0."""
    iterations: int
    max_relative_gap: float
    """The largest |reached - total| / total over the cells."""
    rank: int
    """The number of linearly independent cells."""


def calibrate(
    x: Any,
    start_weights: ArrayLike,
    totals: ArrayLike,
    *,
    sizes: ArrayLike | None = None,
    distance: Literal["linear", "raking", "logit"] = "linear",
    g_bounds: Pair | None = None,
    weight_bounds: Pair | None = None,
    cell_names: Sequence[str] | None = None,
) -> CalibrationResult:
    """The household weights closest to `start_weights` that reproduce `totals` of persons.

    Minimises the sum of size * start * G(g) subject to x'(start * g) = totals and to the bounds,
    which is the integrated weighting of Lemaître and Dufour.

    Args:
        x: Sparse households by cells matrix of member counts.
        start_weights: One positive weight per household.
        totals: One total per cell. Cells may depend on each other if their totals agree.
        sizes: Members per household; by default the row sums of `x`.
        distance: G. For `logit`, `g_bounds` are its two asymptotes.
        g_bounds: Limits on weight / starting weight.
        weight_bounds: Limits on the weight itself.
        cell_names: What to call the cells in an error.

    Raises:
        CalibrationError: No positive weights within the bounds meet the totals. The message names
            the cells in conflict and the nearest totals that can be met.
    """
    problem = make_problem(x, start_weights, totals, sizes, g_bounds, weight_bounds)
    curve = curve_of(distance, g_bounds)
    count = len(problem.totals)
    names = [f"cell {cell}" for cell in range(count)] if cell_names is None else list(cell_names)
    if len(names) != count:
        raise CalibrationError(f"cell_names has {len(names):,} names for {count:,} columns of x.")

    # Threaded BLAS adds in an order that depends on the number of threads.
    with _thread_pools().limit(limits=1):
        cells = independent_cells(problem)
        solution = solve_dual(problem, curve, cells)
        g = solution.g
        gap = np.abs((problem.reached(g) - problem.totals) / problem.scale).max(initial=0)
        if not gap <= ACCEPTABLE_GAP:
            raise CalibrationError(explain_conflict(problem, names, g_bounds, weight_bounds))
        vanished = np.flatnonzero(g < SMALLEST_FACTOR)
        if vanished.size:
            raise CalibrationError(explain_nonpositive(problem, names, g, vanished))

    weights = problem.start * g
    if weight_bounds:
        # start * (bound / start) can miss the bound by a bit.
        np.clip(weights, *weight_bounds, out=weights)
    at_bound = np.where(g <= problem.lower, np.int8(-1), g >= problem.upper)
    return CalibrationResult(weights, g, at_bound, solution.iterations, float(gap), len(cells))


@cache
def _thread_pools() -> ThreadpoolController:
    """Finding the loaded libraries takes longer than calibrating a small department."""
    return ThreadpoolController()
