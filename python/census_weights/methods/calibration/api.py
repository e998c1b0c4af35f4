"""The calibration of one department, and of a country whose totals may span departments."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from census_weights.methods.arrays import Floats
from census_weights.methods.blas import one_blas_thread
from census_weights.methods.calibration.blocks import Block, Totals, problem_of
from census_weights.methods.calibration.country import (
    KEPT_BYTES,
    CountryDual,
    Problems,
    UnsolvedDepartmentError,
)
from census_weights.methods.calibration.department import DepartmentDual
from census_weights.methods.calibration.distances import Curve, curve_of
from census_weights.methods.calibration.failures import explain_block, explain_country
from census_weights.methods.calibration.problem import (
    CalibrationError,
    Pair,
    Problem,
    checked_vector,
    member_counts,
)
from census_weights.methods.calibration.steps import independent

Distance = Literal["linear", "raking", "logit"]
Weighted = tuple[Floats, Floats, NDArray[np.int8]]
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
    """The largest miss of a total, beyond its tolerance and relative to its size."""
    rank: int
    """The number of linearly independent cells."""
    multipliers: Floats = field(default_factory=lambda: np.empty(0))
    """λ, one per column of x. It is 0 for a total that ends inside its tolerance."""


@dataclass(frozen=True)
class Start:
    """Where the solve of a block starts, once the spanning totals are met."""

    spanning: int = 0
    """How many of the last columns of x are spanning ones."""
    multipliers: Floats | None = None
    """One per column of x. Without them the spanning totals are left free."""
    iterations: int = 0


ALONE = Start()


def calibrate(
    x: Any,
    start_weights: ArrayLike,
    totals: ArrayLike,
    *,
    sizes: ArrayLike | None = None,
    distance: Distance = "linear",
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
    members = member_counts(x)
    cells = members.shape[1]
    wanted = checked_vector("totals", totals, cells, "column", positive=False)
    if cell_names is not None and len(cell_names) != cells:
        raise CalibrationError(
            f"cell_names has {len(cell_names):,} names for {cells:,} columns of x."
        )
    block = Block(
        members,
        start_weights,
        members @ np.ones(cells) if sizes is None else sizes,
        Totals(wanted, names=cell_names),
        g_bounds=g_bounds,
        weight_bounds=weight_bounds,
    )
    return calibrate_block(block, distance)


def calibrate_country(
    blocks: Sequence[Block],
    spanning: Totals | None = None,
    *,
    distance: Distance = "linear",
    kept_bytes: int = KEPT_BYTES,
) -> Iterator[CalibrationResult]:
    """The weights of each block in turn, which meet its own totals and, together, `spanning`.

    Args:
        blocks: One per department. A block may be asked for several times, so a sequence that
            reads it on demand keeps a large country out of memory.
        spanning: The totals of the last columns of every block's x.
        distance: As for `calibrate`.
        kept_bytes: How much memory may hold blocks between the passes that `spanning` takes.

    Raises:
        CalibrationError: No positive weights within the bounds meet the totals.
    """
    starts = fit_spanning_totals(blocks, spanning or Totals([]), distance, kept_bytes)
    for block, start in zip(blocks, starts, strict=True):
        try:
            yield calibrate_block(block, distance, start)
        except CalibrationError as error:
            if not block.name:
                raise
            raise CalibrationError(f"Department {block.name}: {error}") from None


def fit_spanning_totals(
    blocks: Sequence[Block], spanning: Totals, distance: Distance, kept_bytes: int = KEPT_BYTES
) -> list[Start]:
    """What `calibrate_block` needs for each block, so that together they meet `spanning`.

    Where a department fails on its own totals, `spanning` is left free: that block then says why.
    """
    left_free = [Start(len(spanning))] * len(blocks)
    if not len(spanning):
        return left_free
    with one_blas_thread():
        problems = Problems(blocks, len(spanning), distance, kept_bytes)
        try:
            problems.prepare()
            dual = CountryDual(problems, spanning.targets, spanning.margins)
        except (UnsolvedDepartmentError, CalibrationError):
            return left_free
        if dual.is_solved():
            solved = zip(dual.state.multipliers, dual.state.iterations, strict=True)
            return [Start(len(spanning), *own) for own in solved]
        del dual, problems
        raise CalibrationError(explain_country(blocks, spanning, kept_bytes))


def calibrate_block(block: Block, distance: Distance, start: Start = ALONE) -> CalibrationResult:
    """The weights of one block. `start` is its entry of `fit_spanning_totals`."""
    problem = problem_of(block, start.spanning)
    curve = curve_of(distance, block.g_bounds, problem.shares)
    with one_blas_thread():
        dual = DepartmentDual(problem, curve, guess=start.multipliers)
        if not dual.solve():
            raise explain_block(block, problem)
        g = dual.g
        if (g < SMALLEST_FACTOR).any():
            raise explain_block(block, problem, g, g < SMALLEST_FACTOR)
        is_cell = np.pad(block.totals.is_cell, (0, start.spanning))
        rank = len(independent(problem.moments, is_cell, dual.diagonal))

    weights, g, at_bound = _weigh(block, problem, curve, dual.multipliers)
    iterations = start.iterations + dual.iterations
    return CalibrationResult(weights, g, at_bound, iterations, dual.gap, rank, dual.multipliers)


def apply_multipliers(block: Block, distance: Distance, multipliers: Floats) -> Weighted:
    """The `weights`, `g` and `at_bound` of the result that has these `multipliers`."""
    problem = problem_of(block, len(multipliers) - len(block.totals))
    return _weigh(block, problem, curve_of(distance, block.g_bounds, problem.shares), multipliers)


def _weigh(block: Block, problem: Problem, curve: Curve, multipliers: Floats) -> Weighted:
    g = DepartmentDual(problem, curve, guess=multipliers).g
    weights = problem.start * g
    if block.weight_bounds:
        # start * (bound / start) can miss the bound by a bit.
        np.clip(weights, *block.weight_bounds, out=weights)
    return weights, g, np.where(g <= problem.lower, np.int8(-1), g >= problem.upper)
