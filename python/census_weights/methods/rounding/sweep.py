"""The first repair: one pass over the cells, which is all that a large department needs."""

import numpy as np
from numpy.typing import NDArray

from census_weights.methods.arrays import Rows
from census_weights.methods.rounding.draw import Draw

# A gap of g is closed from the closest CHOICES + CHOICES_PER_PERSON × g calls.
CHOICES, CHOICES_PER_PERSON = 40, 4


class Sweep:
    """Closes each cell's gap with households that have no member in a cell already closed.

    Cells where few people live alone come first. Closing a child's cell disturbs those of the
    parents, which one-person households then close without disturbing any other.
    """

    def __init__(self, draw: Draw) -> None:
        x, cells = draw.x, len(draw.gap)
        starts = x.indptr[:-1]
        alone = np.bincount(x.indices[starts[np.diff(x.indptr) == 1]], minlength=cells)
        self.order = np.lexsort((np.bincount(x.indices, minlength=cells), alone))
        turn = np.argsort(self.order).astype(np.min_scalar_type(cells))[x.indices]
        first_turn = np.minimum.reduceat(turn, starts)
        self.members = x.data[turn == np.repeat(first_turn, np.diff(x.indptr))]
        ends = np.bincount(first_turn, minlength=cells).cumsum()
        self.queues = np.split(np.argsort(first_turn, kind="stable"), ends[:-1])

    def repair(self, draw: Draw) -> None:
        for cell, queue in zip(self.order, self.queues, strict=True):
            if gap := int(draw.gap[cell]):
                able = queue[draw.up[queue] == (gap < 0)]
                rows = able[: CHOICES + CHOICES_PER_PERSON * abs(gap)]
                _close(draw, rows, self.members[rows], abs(gap))


def _close(draw: Draw, rows: Rows, members: NDArray[np.int32], gap: int) -> None:
    """Flip the cheapest of `rows`, half the gap at a time, since each flip changes the costs."""
    flips, margins, sizes = draw.flips(rows), draw.margin[rows], members.tolist()
    while gap and len(rows):
        costs = margins + flips.harms()
        costs[members > gap] = np.inf
        chosen, left = np.zeros(len(rows), bool), gap
        for best in costs.argsort(kind="stable")[: (gap + 1) // 2].tolist():
            if sizes[best] > left or costs[best] == np.inf:
                break
            chosen[best], margins[best], left = True, np.inf, left - sizes[best]
            draw.flip_cells(rows[best])
        if left == gap:
            break
        flips.take(chosen)
        gap = left
