"""The first repair: one pass over the cells, which is all that a large department needs."""

import numpy as np

from census_weights.methods.rounding.draw import Draw


def repair_by_sweep(draw: Draw) -> None:
    """Close each cell's gap with households that have no member in a cell already closed.

    Cells where few people live alone come first. Closing a child's cell disturbs those of the
    parents, which one-person households then close without disturbing any other.
    """
    x, cells = draw.x, len(draw.gap)
    starts = x.indptr[:-1]
    alone = np.bincount(x.indices[starts[np.diff(x.indptr) == 1]], minlength=cells)
    order = np.lexsort((np.bincount(x.indices, minlength=cells), alone))
    turn = np.argsort(order).astype(np.min_scalar_type(cells))[x.indices]
    first_turn = np.minimum.reduceat(turn, starts)
    members = x.data[turn == np.repeat(first_turn, np.diff(x.indptr))]
    queues = np.split(
        np.argsort(first_turn, kind="stable"), np.bincount(first_turn, minlength=cells).cumsum()
    )
    for cell, queue in zip(order, queues, strict=False):
        for household in queue[draw.up[queue] == (draw.gap[cell] < 0)]:
            if not draw.gap[cell]:
                break
            if members[household] <= abs(draw.gap[cell]):
                draw.flip(household)
