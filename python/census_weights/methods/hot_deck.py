"""Draws a donor for each absent household of one department."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
POOLS = ("segment", "neighbours", "department")


@dataclass(frozen=True)
class Donations:
    """One entry per absent household that found a donor, in segment order."""

    segment: Integers
    donor: Integers
    """The donor's position among the households."""
    pool: Integers
    """Where the donor was looked for, as a position in `POOLS`."""


def draw_donors(
    households: Integers,
    absent: Integers,
    neighbours: Sequence[Sequence[int]],
    rng: np.random.Generator,
    max_uses: int,
    visits: Integers | None = None,
) -> Donations:
    """The classic hot-deck or, given `visits`, the localized one.

    `households`, `absent` and `neighbours` have one entry per segment; possible donors are
    numbered segment by segment, and `visits` has one entry for each.

    Every household holds `max_uses` tickets in a lottery, which more visits always win. The
    classic deck draws in the segment, the localized one in the segment and its neighbours, and
    either looks further only when those tickets have run out.
    """
    tickets = rng.random((households.sum(), max_uses))
    if visits is not None:
        tickets -= visits[:, None]
    tickets = tickets.ravel()
    edges = (np.concatenate([[0], np.cumsum(households)]) * max_uses).tolist()
    wanted = absent.copy()
    drawn = [np.empty((3, 0), np.int64)]

    def best(candidates: Integers, count: int) -> Integers:
        lots = tickets[candidates]
        if count < len(lots):
            candidates = candidates[np.argpartition(lots, count)[:count]]
        chosen = np.sort(candidates[tickets[candidates] < np.inf])
        tickets[chosen] = np.inf
        return chosen

    for pool in (0, 1) if visits is None else (1,):
        # Neighbours compete for donors, so no segment always chooses first.
        for segment in rng.permutation(np.flatnonzero(wanted)).tolist():
            near = [segment, *(neighbours[segment] if pool else ())]
            candidates = np.concatenate([np.arange(edges[c], edges[c + 1]) for c in near])
            chosen = best(candidates, wanted[segment])
            wanted[segment] -= len(chosen)
            drawn.append(
                np.array([[segment] * len(chosen), chosen, [pool] * len(chosen)], np.int64)
            )

    if wanted.any():
        chosen = rng.permutation(best(np.arange(len(tickets)), wanted.sum()))
        served = np.sort(rng.choice(wanted.sum(), len(chosen), replace=False))
        segments = np.searchsorted(np.cumsum(wanted), served, side="right")
        drawn.append(np.array([segments, chosen, np.full(len(chosen), 2)]))

    segments, chosen, pools = np.concatenate(drawn, axis=1)
    order = np.argsort(segments, kind="stable")
    return Donations(segments[order], chosen[order] // max_uses, pools[order])
