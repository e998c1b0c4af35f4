"""The dual problem of the totals that span departments.

Given their multipliers, the departments are independent. So each pass solves every department in
turn, and keeps only what it adds to those totals and to their Hessian, a Schur complement.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from operator import attrgetter

import numpy as np
from numpy.linalg import LinAlgError

from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.calibration.blocks import Block, problem_of
from census_weights.methods.calibration.department import DepartmentDual, shortfall
from census_weights.methods.calibration.distances import Curve, curve_of
from census_weights.methods.calibration.newton import MIN_DAMPING, TOLERANCE, Dual
from census_weights.methods.calibration.problem import Problem, gap_scale
from census_weights.methods.calibration.steps import independent, solve_positive
from census_weights.methods.zoned_matrix import Matrix, last_columns, square_part

KEPT_BYTES = 400_000_000
MAX_PASSES = 50
# Each department is solved to TOLERANCE, and their errors add up.
COUNTRY_TOLERANCE = 10 * TOLERANCE


class UnsolvedDepartmentError(Exception):
    """A pass came to a department whose own totals were not met."""


class Problems:
    """The problem of each block. Those that do not fit in `kept_bytes` are asked for anew."""

    def __init__(
        self,
        blocks: Sequence[Block],
        spanning: int,
        distance: str,
        kept_bytes: int = KEPT_BYTES,
        least_factor: float | None = None,
    ) -> None:
        self._blocks, self._spanning, self._distance = blocks, spanning, distance
        self._room, self._least_factor = kept_bytes, least_factor
        self._kept: dict[int, tuple[Problem, Curve]] = {}

    def __iter__(self) -> Iterator[tuple[Problem, Curve]]:
        for position in range(len(self._blocks)):
            yield self._kept.get(position) or self._read(position)

    def prepare(self) -> None:
        """Read those that are kept, while a second thread takes their moments."""
        with ThreadPoolExecutor(1) as pool:
            for position in range(len(self._blocks)):
                problem, _ = self._read(position)
                if position not in self._kept:
                    return
                pool.submit(attrgetter("moments"), problem)

    def _read(self, position: int) -> tuple[Problem, Curve]:
        block = self._blocks[position]
        problem = problem_of(block, self._spanning)
        if self._least_factor is not None:
            problem = problem.with_positive_weights(self._least_factor)
        found = problem, curve_of(self._distance, block.g_bounds, problem.shares)
        size = problem.nbytes
        size += 8 * len(problem.totals) ** 2 if problem.zones is None else problem.nbytes
        if size <= self._room:
            self._kept[position], self._room = found, self._room - size
        return found


@dataclass(frozen=True)
class Pass:
    """Every department, solved under one value of the spanning multipliers."""

    multipliers: list[Floats]
    """Each department's, with the spanning ones last."""
    responses: list[Floats]
    """How each department's own multipliers change with the spanning ones."""
    iterations: list[int]
    """The steps that each department has taken, in this pass and those that led to it."""
    reached: Floats
    hessian: Floats


class CountryDual(Dual):
    """`own_margins` replace those of the blocks, in one array over all their own totals.

    Raises:
        UnsolvedDepartmentError: A department cannot meet its own totals.
    """

    first_damping = 1e-2
    shortest_step = 1e-6
    overshoot = 1e-3

    def __init__(
        self, problems: Problems, totals: Floats, margins: Floats, own_margins: Floats | None = None
    ) -> None:
        self.problems, self.totals, self._own_margins = problems, totals, own_margins
        count = len(totals)
        self._moments, self._diagonal = np.zeros((count, count)), np.zeros(count)
        self._negative_parts = np.zeros(count)
        self.state = self._first = self._pass(None, np.zeros(count))
        super().__init__(np.zeros(count), margins, gap_scale(totals, self._negative_parts))

    def is_solved(self) -> bool:
        with suppress(UnsolvedDepartmentError):
            return self.solve(COUNTRY_TOLERANCE, MAX_PASSES)
        return False

    @property
    def moments(self) -> Floats:
        return self._moments

    @property
    def diagonal(self) -> Floats:
        return self._diagonal

    def residual(self) -> Floats:
        return self.totals - self.state.reached

    def hessian(self) -> Floats:
        return self.state.hessian

    def damping_needed(self, hessian: Floats, moments: Floats, damping: float) -> float:
        """A pass is dear, so the step is damped only where the Hessian is nearly singular."""
        try:
            np.linalg.cholesky(hessian - damping * moments)
        except LinAlgError:
            return damping
        return MIN_DAMPING

    def along(self, step: Floats) -> Callable[[float], float]:
        self._trials: dict[float, Pass] = {}

        def moved(length: float) -> float:
            try:
                trial = self._trials[length] = self._pass(self.state, length * step)
            except UnsolvedDepartmentError:
                if length <= self.shortest_step:
                    raise
                return np.inf
            return float(step @ (trial.reached - self.state.reached))

        return moved

    def advance(self, length: float) -> None:
        self.state = self._trials[length]

    def is_out_of_reach(self) -> bool:
        allowed = self.margins + COUNTRY_TOLERANCE * self.scale
        total = float(self.multipliers @ self.totals - np.abs(self.multipliers) @ allowed)
        for (problem, _, margins), now, first in zip(
            self._departments(), self.state.multipliers, self._first.multipliers, strict=True
        ):
            total += shortfall(problem, now - first, margins)
        return total > 0

    def _departments(self) -> Iterator[tuple[Problem, Curve, Floats]]:
        done = 0
        for problem, curve in self.problems:
            margins, own = problem.margins.copy(), len(problem.totals) - len(self.totals)
            if self._own_margins is not None:
                margins[:own] = self._own_margins[done : done + own]
            done += own
            yield problem, curve, margins

    def _pass(self, before: Pass | None, step: Floats) -> Pass:
        """The first pass, which has nothing before it, also sums what does not change."""
        count = len(step)
        multipliers, responses, iterations = [], [], []
        reached, hessian = np.zeros(count), np.zeros((count, count))
        for position, (problem, curve, margins) in enumerate(self._departments()):
            guess = None
            if before is not None:
                guess = before.multipliers[position] + np.append(
                    before.responses[position] @ step, step
                )
            dual = DepartmentDual(problem, curve, margins=margins, guess=guess)
            if not dual.solve():
                raise UnsolvedDepartmentError
            is_exact = dual.is_held & (dual.margins == 0)
            is_binding = is_exact | (dual.is_held & (dual.multipliers != 0))
            response, complement = _eliminate(dual.hessian(), is_binding, dual.diagonal, count)
            multipliers.append(dual.multipliers)
            responses.append(response)
            iterations.append(dual.iterations + (before.iterations[position] + 1 if before else 0))
            reached += dual.reached[-count:]
            hessian += complement
            if before is None:
                self._moments += _eliminate(dual.moments, is_exact, dual.diagonal, count)[1]
                self._diagonal += dual.diagonal[-count:]
                self._negative_parts += problem.negative_parts[-count:]
        return Pass(multipliers, responses, iterations, reached, hessian)


def _eliminate(
    matrix: Matrix, among: Booleans, diagonal: Floats, count: int
) -> tuple[Floats, Floats]:
    """How the multipliers follow the last `count` while the totals `among` stay as they are, and
    the Schur complement: the Hessian that this leaves to those last ones."""
    own = independent(matrix, among, diagonal)
    coupling = last_columns(matrix, own, count)
    response = np.zeros((len(matrix) - count, count))
    response[own] = -solve_positive(square_part(matrix, own), coupling)
    spanning = last_columns(matrix, np.arange(len(response), len(matrix)), count)
    return response, spanning + coupling.T @ response[own]
