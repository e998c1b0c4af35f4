"""The third repair: a tabu search, for departments where nearly every flip moves many cells."""

from itertools import combinations

import numpy as np

from census_weights.methods.rounding.balance import Entries
from census_weights.methods.rounding.draw import Draw

# Limits on work, not on time, so that the result is the same on a busy machine.
PATIENCE_PER_HOUSEHOLD, MOST_PATIENCE = 12, 4_000
TABU_STEPS = 3, 9
BALANCE_SHARE = 0.08
REFRESH_STEPS = 3
GROWTH, DECAY = 0.05, 0.995
TOTAL_WEIGHT = 0.1


def repair_by_search(draw: Draw) -> None:
    """Take the flip that most lowers a weighted sum of squared gaps, even if it raises it.

    A cell weighs more the longer it stays open, which drives the gaps to the cells where they can
    be closed. The best state that the search passes is kept.
    """
    count = len(draw.up)
    x = draw.x.astype(np.float64)
    squares, sizes = x.power(2), x.sum(axis=1)
    flips = draw.flips(slice(None))
    importance, free_from = np.ones(len(draw.gap)), np.zeros(count)
    reluctance = 0.02 * np.abs(draw.margin)
    rng = np.random.default_rng(0)
    best, best_up = draw.fault, draw.up.copy()
    patience = min(PATIENCE_PER_HOUSEHOLD * count, MOST_PATIENCE)
    step, last_gain, unavoidable = 0, 0, draw.unavoidable
    while step - last_gain < patience and draw.missed > unavoidable:
        steps = draw.steps(slice(None))
        if step % REFRESH_STEPS == 0:
            importance = 1 + DECAY * (importance - 1) + GROWTH * (draw.gap != 0)
            own = squares @ importance + TOTAL_WEIGHT * sizes**2 + reluctance
            own += BALANCE_SHARE * flips.harms()
        pull = x @ (importance * draw.gap + TOTAL_WEIGHT * draw.gap.sum())
        household = int(np.where(free_from > step, np.inf, own - 2 * steps * pull).argmin())
        draw.flip(household)
        flips.reverse(household)
        step += 1
        free_from[household] = step + min(int(rng.integers(*TABU_STEPS)), count - 1)
        if (fault := draw.fault) < best:
            best, best_up, last_gain = fault, draw.up.copy(), step
    draw.restore(best_up)


def meet_total(draw: Draw) -> None:
    """Bring the sum of all cells to its target, by the cheapest one or two flips at a time."""
    while total := int(draw.gap.sum()):
        steps = draw.steps(slice(None))
        entries = Entries.of(draw.x, np.arange(len(steps)))
        gaps = draw.gap[entries.column]
        worse = np.abs(gaps - steps[entries.row] * entries.value) - np.abs(gaps)
        costs = np.bincount(entries.row, worse) + BALANCE_SHARE * draw.flip_costs
        moves = steps * draw.x.sum(axis=1)
        order = np.argsort(costs, kind="stable")
        cheapest = order[np.unique(moves[order], return_index=True)[1]]
        options = [[row] for row in cheapest] + [list(pair) for pair in combinations(cheapest, 2)]
        best = min(options, key=lambda rows: (abs(total - moves[rows].sum()), costs[rows].sum()))
        if abs(total - moves[best].sum()) >= abs(total):
            return
        for row in best:
            draw.flip(row)
