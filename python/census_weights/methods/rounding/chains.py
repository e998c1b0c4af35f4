"""The second repair: chains of flips, for cells where too few people live alone."""

import numpy as np
from numpy.typing import NDArray

from census_weights.methods.arrays import Floats
from census_weights.methods.rounding.draw import Draw

LONGEST_CHAIN = 12
COLLISION_COST = 0.5
PATIENCE = 8


def repair_by_chains(draw: Draw) -> None:
    """Close gaps a person at a time, for as long as that works.

    A flip that brings one cell a person nearer disturbs the cells of the household's other
    members. Each of those takes a flip of its own, until every branch ends at a household of one
    or at a cell that needed the change.
    """
    penalties = np.zeros(len(draw.up))
    failures = 0
    while (missed := draw.missed) and failures < PATIENCE:
        choices = _cheapest_flips(draw, draw.flip_costs + penalties)
        used: set[int] = set()
        for cell in np.flatnonzero(draw.gap):
            if draw.gap[cell]:
                # Branches are priced apart and can collide. The next round then tries others.
                penalties[_try_chain(draw, int(cell), choices, used)] += COLLISION_COST
        failures = failures + 1 if draw.missed == missed else 0


def _cheapest_flips(draw: Draw, own_cost: Floats) -> NDArray[np.intp]:
    """Per cell, the household to flip to [add, remove] a person at the least margin in all, or -1.

    This is a shortest path on a hypergraph, found by value iteration.
    """
    x, cells = draw.x, len(draw.gap)
    household = np.repeat(np.arange(x.shape[0]), np.diff(x.indptr))
    effect = 2 * x.indices + draw.up[household]
    is_wanted = np.c_[draw.gap > 0, draw.gap < 0].ravel()
    unreachable = 1e9
    costs = np.full(2 * cells, unreachable)
    for _ in range(LONGEST_CHAIN):
        undoing = x.data * np.where(is_wanted[effect] & (x.data == 1), 0, costs[effect ^ 1])
        offers = (own_cost + np.bincount(household, undoing))[household] - undoing
        offers[x.data > 1] = unreachable
        before = costs.copy()
        np.minimum.at(costs, effect, offers)
        if np.allclose(costs, before):
            break
    choices = np.full(2 * cells, x.shape[0])
    best = np.flatnonzero((offers <= costs[effect] + 1e-6) & (offers < unreachable))
    np.minimum.at(choices, effect[best], household[best])
    return np.where(choices < x.shape[0], choices, -1).reshape(cells, 2)


def _try_chain(draw: Draw, first: int, choices: NDArray[np.intp], used: set[int]) -> list[int]:
    """Follow the choices from one cell. If the miss does not fall, undo and return the flips."""
    allowed = np.abs(draw.gap)
    missed = allowed.sum()
    allowed[first] -= 1
    pending, flipped = [first], []
    while pending:
        cell = pending.pop()
        if abs(draw.gap[cell]) <= allowed[cell]:
            continue
        household = int(choices[cell, int(draw.gap[cell] < 0)])
        if household < 0 or household in used:
            break
        draw.flip(household)
        used.add(household)
        flipped.append(household)
        pending += draw.members(household)[0].tolist()
    if draw.missed < missed:
        return []
    for household in flipped:
        draw.flip(household)
        used.remove(household)
    return flipped
