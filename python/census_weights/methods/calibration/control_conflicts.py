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
    """The fewest totals that cannot be met together, or the fewest that the tries could find.

    Any other conflict lacks a total of the first one found. So for `trials` more tries it looks
    again with each of those left free, and so on for every conflict that this finds.
    """
    everything = np.ones(len(totals), np.bool_)
    found = [_narrowed(can_meet, totals, everything, trials)]
    waiting: deque[frozenset[int]] = deque([frozenset()])
    seen = set(waiting)

    def counted(margins: Floats) -> bool:
        nonlocal trials
        trials -= 1
        return can_meet(margins)

    while waiting and trials > 0 and min(map(np.count_nonzero, found)) > 1:
        free = waiting.popleft()
        held = everything.copy()
        held[list(free)] = False
        if (conflict := next((one for one in found if held[one].all()), None)) is not None:
            trials -= 1
        elif not held.any() or counted(np.where(held, totals.margins, np.inf)):
            continue
        else:
            found.append(conflict := _narrowed(counted, totals, held, trials))
        for index in sorted(np.flatnonzero(conflict), key=totals.is_cell.__getitem__):
            if (wider := free | {int(index)}) not in seen:
                seen.add(wider)
                waiting.append(wider)
    return min(found, key=np.count_nonzero)


def _narrowed(can_meet: Trial, totals: Totals, among: Booleans, trials: int) -> Booleans:
    """Totals `among` those in conflict that can be met once any one of them is left free.

    It frees whole controls, the benchmarks, and then ever smaller parts of what is left, for as
    long as the conflict remains. After `trials` tries on parts, the remaining ones are kept whole.
    """
    held = among.copy()

    def set_free(part: NDArray[np.intp]) -> bool:
        held[part] = False
        if not held.any() or can_meet(np.where(held, totals.margins, np.inf)):
            held[part] = True
        return not held[part].any()

    def members(controls: list[str]) -> NDArray[np.intp]:
        return np.flatnonzero(among & np.isin(totals.controls, controls))

    needed = []
    waiting = deque([list(dict.fromkeys(totals.controls[among & ~totals.is_cell]))])
    while waiting:
        controls = waiting.popleft()
        if not set_free(members(controls)):
            if len(controls) > 1:
                waiting += [controls[: len(controls) // 2], controls[len(controls) // 2 :]]
            else:
                needed.append(members(controls))

    cells = np.flatnonzero(among & totals.is_cell)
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
