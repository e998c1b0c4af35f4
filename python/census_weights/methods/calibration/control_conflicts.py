"""Which totals are in conflict, and the tolerance that would settle it.

Both are found by trying: solving again with some totals left free, or given wider margins.
"""

from bisect import bisect_left
from collections import deque
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.calibration.blocks import Totals

Trial = Callable[[Floats], bool]
"""Whether the totals can be met within these margins, of which infinity leaves a total free."""

# Every number of two significant digits from 0.000001 to 0.99.
TOLERANCES = [float(f"{digits}e{power}") for power in range(-7, -1) for digits in range(10, 100)]


def smallest_conflict(can_meet: Trial, totals: Totals, trials: int) -> Booleans:
    """Totals that cannot be met together, though they can once any one of them is left free.

    It frees whole controls, the benchmarks, and then ever smaller parts of what is left, for as
    long as the conflict remains. After `trials` tries on parts, the remaining ones are kept whole.
    """
    held = np.ones(len(totals), np.bool_)

    def set_free(part: NDArray[np.intp]) -> bool:
        held[part] = False
        if not held.any() or can_meet(np.where(held, totals.margins, np.inf)):
            held[part] = True
        return not held[part].any()

    def members(controls: list[str]) -> NDArray[np.intp]:
        return np.flatnonzero(np.isin(totals.controls, controls))

    needed = []
    waiting = deque([list(dict.fromkeys(totals.controls[~totals.is_cell]))])
    while waiting:
        controls = waiting.popleft()
        if not set_free(members(controls)):
            if len(controls) > 1:
                waiting += [controls[: len(controls) // 2], controls[len(controls) // 2 :]]
            else:
                needed.append(members(controls))

    cells = np.flatnonzero(totals.is_cell)
    set_free(cells)
    for wholes in (needed, [cells[held[cells]]]):
        parts = deque(half for whole in wholes for half in _halves(whole))
        while parts and trials:
            trials -= 1
            if not set_free(part := parts.popleft()):
                parts += _halves(part)
    return held


def least_tolerance(can_meet: Trial, totals: Totals, controls: list[str]) -> float | None:
    """The smallest tolerance of two digits that, given to `controls`, lets every total be met."""
    sizes = np.abs(totals.values) * np.isin(totals.controls, controls)

    def is_enough(tolerance: float) -> bool:
        # Raking and logit need room to spare: they only approach their limits.
        return can_meet(np.maximum(totals.margins, tolerance * (1 - 1e-6) * sizes))

    position = bisect_left(TOLERANCES, True, key=is_enough)
    return TOLERANCES[position] if position < len(TOLERANCES) else None


def _halves(part: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    return np.array_split(part, 2) if len(part) > 1 else []
