"""The last repair: an integer program, for what flips of one person at a time cannot reach."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from census_weights.methods.rounding.draw import Draw

# A limit on work, not on time, so that the result is the same on a busy machine.
NODE_LIMIT = 200


def repair_by_program(draw: Draw) -> None:
    """Close every gap with cheap flips, or else leave the smallest total miss."""
    count, cells = len(draw.up), len(draw.gap)
    effects = draw.x.T * np.where(draw.up, -1, 1)
    result = milp(
        draw.flip_costs,
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(effects, draw.gap, draw.gap),
        # The first exact solution will do: the costs only steer the search toward close calls.
        options={"node_limit": NODE_LIMIT, "mip_rel_gap": 1},
    )
    if result.x is None:
        misses = sparse.eye_array(cells)
        result = milp(
            np.r_[np.zeros(count), np.ones(2 * cells)],
            integrality=1,
            bounds=Bounds(0, np.r_[np.ones(count), np.full(2 * cells, draw.missed)]),
            constraints=LinearConstraint(
                sparse.hstack([effects, misses, -misses]), draw.gap, draw.gap
            ),
            options={"node_limit": NODE_LIMIT, "mip_rel_gap": 0},
        )
        if result.x is None or round(result.fun) >= draw.missed:
            return
    for household in np.flatnonzero(result.x[:count] > 0.5):
        draw.flip(int(household))
