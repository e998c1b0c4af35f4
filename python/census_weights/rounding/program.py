"""The last repair: an integer program."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from census_weights.rounding.draw import Draw


def repair_by_program(draw: Draw) -> None:
    """Flip the households that leave the smallest total miss."""
    if not draw.gap.any() or not draw.up.size:
        return
    count, cells = min(len(draw.up), 3000), len(draw.gap)
    effects = draw.x[:count].T * np.where(draw.up[:count], -1, 1)
    misses = sparse.eye_array(cells)
    result = milp(
        np.r_[np.zeros(count), np.ones(2 * cells)],
        integrality=np.ones(count + 2 * cells),
        bounds=Bounds(0, np.r_[np.ones(count), np.full(2 * cells, np.inf)]),
        constraints=LinearConstraint(sparse.hstack([effects, misses, -misses]), draw.gap, draw.gap),
        options={"node_limit": 200},
    )
    if result.x is not None and result.fun < np.abs(draw.gap).sum():
        for household in np.flatnonzero(result.x[:count] > 0.5):
            draw.flip(int(household))
