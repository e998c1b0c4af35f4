"""The last repair: an integer program, for what flips of one household at a time cannot reach."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from census_weights.methods.rounding.draw import Draw

# Limits on work, not on time, so that the result is the same on a busy machine. The solver takes
# minutes over many households that each lie in many cells.
NODE_LIMIT = 200
FEW_HOUSEHOLDS = 60
FEW_CELLS_PER_HOUSEHOLD = 3.5


def repair_by_program(draw: Draw) -> None:
    """Close every gap with cheap flips or, among a few households, leave the smallest miss."""
    count = len(draw.up)
    if count <= FEW_HOUSEHOLDS:
        flips = _least_miss(draw)
    elif draw.x.nnz <= FEW_CELLS_PER_HOUSEHOLD * count:
        flips = _no_miss(draw)
    else:
        return
    if flips is not None:
        fault, before = draw.fault, draw.up.copy()
        draw.restore(before ^ (flips[:count] > 0.5))
        if draw.fault >= fault:
            draw.restore(before)


def _no_miss(draw: Draw) -> np.ndarray | None:
    return milp(
        draw.flip_costs,
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(draw.x.T * draw.steps(slice(None)), draw.gap, draw.gap),
        # The first exact solution will do: the costs only steer the search toward close calls.
        options={"node_limit": NODE_LIMIT, "mip_rel_gap": 1},
    ).x


def _least_miss(draw: Draw) -> np.ndarray | None:
    count, cells, costs = len(draw.up), len(draw.gap), draw.flip_costs
    effects = sparse.vstack([draw.x.T, draw.x.sum(axis=1)[None]]) * draw.steps(slice(None))
    gaps = np.r_[draw.gap, draw.gap.sum()]
    misses = sparse.eye_array(cells + 1)
    prices = np.r_[np.ones(cells), draw.x.sum() * draw.keeps_total]
    return milp(
        np.r_[0.5 * costs / costs.sum(), prices, prices],
        integrality=1,
        bounds=Bounds(0, np.r_[np.ones(count), np.full(2 * cells + 2, np.inf)]),
        constraints=LinearConstraint(sparse.hstack([effects, misses, -misses]), gaps, gaps),
        options={"node_limit": NODE_LIMIT, "mip_rel_gap": 0},
    ).x
