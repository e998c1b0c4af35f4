"""Flips that mend the balance, whatever they do to the cells. The next repair sees to those."""

import numpy as np

from census_weights.methods.arrays import Floats, Rows
from census_weights.methods.rounding.draw import Draw

CANDIDATES = 150
PASSES = 6
LEAST_GAIN = 1.0


def nudge(draw: Draw) -> None:
    """Take the best flip among the most promising, for as long as one is clearly worth it."""
    for _ in range(PASSES):
        if draw.balance.is_met:
            return
        promise = draw.margin + draw.steps(slice(None)) * draw.balance.slopes()[draw.household]
        # The steepest flips are often too large, so close calls that help at all come too.
        helpful = np.flatnonzero(promise < -LEAST_GAIN)
        rows = np.union1d(helpful[_least(promise[helpful])], helpful[:CANDIDATES])
        flips, before = draw.flips(rows), draw.balance.penalty
        while len(rows):
            costs = draw.margin[rows] + flips.harms()
            best = int(costs.argmin())
            if costs[best] > -LEAST_GAIN:
                break
            draw.flip(rows[best])
            flips.reverse(best)
        if draw.balance.penalty == before:
            return


def _least(values: Floats) -> Rows:
    """Where the least values are, the earlier among equals, without sorting them all."""
    limit = np.partition(values, CANDIDATES)[CANDIDATES] if len(values) > CANDIDATES else np.inf
    near = np.flatnonzero(values <= limit)
    return near[np.argsort(values[near], kind="stable")[:CANDIDATES]]
