"""Damped Newton on the dual problem, which has one unknown, a multiplier, per total.

The dual is convex and its gradient is the gap between the totals reached and those wanted. A total
that may be missed by a margin adds margin * |multiplier| to it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError
from numpy.typing import NDArray

from census_weights.methods.arrays import Floats
from census_weights.methods.calibration.steps import independent, newton_step, unmet
from census_weights.methods.zoned_matrix import plus_diagonal, square_part

TOLERANCE = 1e-12
# A gap this small that no longer shrinks is rounding error.
ACCEPTABLE_GAP = 1e-10
MAX_ITERATIONS = 200
MIN_DAMPING = 1e-17
# Totals with a margin may follow from others. This share of the diagonal keeps their step finite.
RIDGE = 1e-9


class Dual(ABC):
    """A dual problem and the point that its solution has come to."""

    first_damping = MIN_DAMPING
    shortest_step = 1e-18
    overshoot = 0.0
    """A whole step is taken unchecked while its last slope is below this share of its first."""
    slack = 0.0
    """Lets each total miss by slack * multiplier, so that a solution always exists."""

    def __init__(self, multipliers: Floats, margins: Floats, scale: Floats) -> None:
        self.multipliers = multipliers
        self.is_held = np.isfinite(margins)
        self.margins = np.where(self.is_held, margins, 0)
        self.scale = scale
        self.iterations = 0
        self.gap = np.inf

    @property
    @abstractmethod
    def moments(self) -> Any:
        """The Hessian of the linear distance without bounds: an array or a `ZonedMatrix`."""

    @property
    @abstractmethod
    def diagonal(self) -> Floats:
        """The sum of start * x² / size of each column."""

    @abstractmethod
    def residual(self) -> Floats:
        """The totals wanted, less those reached."""

    @abstractmethod
    def hessian(self) -> Any: ...

    @abstractmethod
    def along(self, step: Floats) -> Callable[[float], float]:
        """How step'(totals reached) changes with the length of the step."""

    @abstractmethod
    def advance(self, length: float) -> None:
        """Go this far along the last step."""

    @abstractmethod
    def is_out_of_reach(self) -> bool:
        """Whether the way that the multipliers have come proves that there is no solution."""

    @cached_property
    def columns(self) -> NDArray[np.intp]:
        """The totals whose multipliers move. Exact ones that follow from others are left out."""
        if self.slack:
            return np.flatnonzero(self.is_held)
        exact = independent(self.moments, self.is_held & (self.margins == 0), self.diagonal)
        return np.union1d(exact, np.flatnonzero((self.margins > 0) & (self.diagonal > 0)))

    def solve(self, tolerance: float = TOLERANCE, max_iterations: int = MAX_ITERATIONS) -> bool:
        """Whether the totals were met. It stops early on finding that they are out of reach."""
        damping, previous_gap = self.first_damping, np.inf
        while True:
            residual = self.residual() - self.slack * self.multipliers
            gaps = np.abs(unmet(residual, self.multipliers, self.margins) / self.scale)
            self.gap = float(gaps[self.is_held].max(initial=0))
            if self.gap <= tolerance:
                return True
            gap = gaps[self.columns].max(initial=0)
            is_met = self.gap <= max(tolerance, ACCEPTABLE_GAP)
            if (is_met and gap <= tolerance) or previous_gap <= gap <= ACCEPTABLE_GAP:
                return is_met
            is_slow = not self.slack and gap > previous_gap / 2
            if self.iterations == max_iterations or (is_slow and self.is_out_of_reach()):
                return is_met
            previous_gap = gap

            step = np.zeros_like(self.multipliers)
            step[self.columns] = self._step(residual, damping)
            if self._is_endless(step, residual):
                return is_met
            length = self._step_length(residual, step)
            self.multipliers = self.multipliers + length * step
            self.advance(length)
            self.iterations += 1
            damping = max(damping / 10, MIN_DAMPING) if length == 1 else min(damping / length, 1)

    def damping_needed(self, hessian: Any, moments: Any, damping: float) -> float:
        return damping

    @cached_property
    def _ridge(self) -> Floats:
        return RIDGE * self.diagonal * (self.margins > 0)

    def _is_endless(self, step: Floats, residual: Floats) -> bool:
        """Whether only the ridge ends a step that moves no weight: totals contradict each other."""
        held_back = self._ridge * step
        if np.abs(held_back / self.scale).max() <= ACCEPTABLE_GAP:
            return False
        descent = residual @ step - self.margins @ (
            np.abs(self.multipliers + step) - np.abs(self.multipliers)
        )
        return bool(held_back @ step > max(descent / 2, 100 * step @ self.moments @ step))

    def _step(self, residual: Floats, damping: float) -> Floats:
        """Households at their bounds can leave the Hessian singular; a share of M makes up."""
        columns = self.columns
        margins, ridge = self.margins[columns], self.slack + self._ridge[columns]
        hessian: Any = plus_diagonal(square_part(self.hessian(), columns), ridge)
        moments = square_part(self.moments, columns)
        damping = self.damping_needed(hessian, moments, damping)
        while damping < 1e30:
            try:
                return newton_step(
                    hessian + damping * moments,
                    residual[columns],
                    self.multipliers[columns],
                    margins,
                )
            except LinAlgError:
                damping *= 100
                hessian = plus_diagonal(hessian, ridge * damping)
        return np.zeros(len(columns))

    def _step_length(self, residual: Floats, step: Floats) -> float:
        """Halve the step until the dual falls.

        Near the optimum, differences of the dual drown in rounding error, but its slope does not.
        It is convex, so its slopes half way along and at the end bound its change from above.
        """
        moved = self.along(step)
        pull, penalty = float(residual @ step), self.slack * float(step @ step)
        first_edges = np.sign(np.where(self.multipliers == 0, step, self.multipliers))
        descent = pull - float(self.margins @ (first_edges * step))

        def slope(length: float) -> float:
            point = self.multipliers + length * step
            edges = np.where(point == 0, first_edges, np.sign(point))
            return moved(length) + length * penalty - pull + float(self.margins @ (edges * step))

        length, at_end = 1.0, slope(1.0)
        while at_end > self.overshoot * descent and length > self.shortest_step:
            half_way = slope(length / 2)
            if half_way + at_end < -descent / 10:
                break
            length, at_end = length / 2, half_way
        return length
