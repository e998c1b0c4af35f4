"""The dual problem of one department.

With u = x'multipliers / size, g is F(u) clipped to its bounds. Clipping inside the dual makes the
result the optimum of the bounded problem: a household can leave a bound that it once touched.
"""

from collections.abc import Callable

import numpy as np

from census_weights.methods.arrays import Floats
from census_weights.methods.calibration.distances import Curve
from census_weights.methods.calibration.newton import TOLERANCE, Dual
from census_weights.methods.calibration.problem import Problem
from census_weights.methods.zoned_matrix import Matrix


class DepartmentDual(Dual):
    """The multipliers of totals that are left free stay as they are in `guess`."""

    def __init__(
        self,
        problem: Problem,
        curve: Curve,
        *,
        margins: Floats | None = None,
        guess: Floats | None = None,
        slack: float = 0.0,
    ) -> None:
        self._margins = problem.margins if margins is None else margins
        self._guess = np.zeros_like(problem.totals) if guess is None else guess
        super().__init__(self._guess, self._margins, problem.scale)
        self.problem, self.curve, self.slack = problem, curve, slack
        self._u = np.zeros_like(problem.start) if guess is None else self._u_of(guess)
        self.g = self._factors(self._u)

    @property
    def moments(self) -> Matrix:
        return self.problem.moments

    @property
    def diagonal(self) -> Floats:
        return self.problem.moments.diagonal()

    def residual(self) -> Floats:
        self.reached = self.problem.reached(self.g)
        return self.problem.totals - self.reached

    def hessian(self) -> Matrix:
        free = (self.g > self.problem.lower) & (self.g < self.problem.upper)
        return self.problem.curvature(self.curve.slope(self.g) * free)

    def along(self, step: Floats) -> Callable[[float], float]:
        self._change = change = self._u_of(step)
        leverage = self.problem.start * self.problem.sizes * change
        return lambda length: float(leverage @ (self._factors(self._u + length * change) - self.g))

    def advance(self, length: float) -> None:
        self._u += length * self._change
        self.g = self._factors(self._u)

    def is_out_of_reach(self) -> bool:
        way = self.multipliers - self._guess
        return shortfall(self.problem, way, self._margins) > 0

    def _u_of(self, multipliers: Floats) -> Floats:
        return self.problem.x @ multipliers / self.problem.sizes

    def _factors(self, u: Floats) -> Floats:
        return np.clip(self.curve.factor(u), self.problem.lower, self.problem.upper)


def shortfall(problem: Problem, way: Floats, margins: Floats) -> float:
    """Farkas' proof: if above 0, even the weights that push furthest along `way` fall short."""
    furthest = problem.furthest_factors(problem.x @ way, margins)
    allowed = np.where(np.isfinite(margins), margins, 0) + TOLERANCE * problem.scale
    return float(way @ (problem.totals - problem.reached(furthest)) - np.abs(way) @ allowed)
