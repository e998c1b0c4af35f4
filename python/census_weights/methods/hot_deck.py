"""Both hot-decks: the seeded draw of a donor for each absent household of a department."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from census_weights.methods.arrays import Integers

POOLS = ("segment", "neighbours", "department")


@dataclass(frozen=True)
class Deck:
    """One department, with the arguments of `draw_donors` that describe it."""

    department: str
    households: Integers
    absent: Integers
    neighbours: Sequence[Sequence[int]]
    visits: Integers | None


@dataclass(frozen=True)
class Donations:
    """One entry per absent household that found a donor, in segment order."""

    segment: Integers
    donor: Integers
    """The donor's position among the households."""
    pool: Integers
    """Where the donor was looked for, as a position in `POOLS`."""

    @property
    def draw(self) -> Integers:
        """Each absent household's number in its segment, from 1."""
        return np.arange(1, len(self.segment) + 1) - np.searchsorted(self.segment, self.segment)


def draw_methods(deck: Deck, seed: int, max_uses: int) -> dict[str, Donations]:
    """The classic hot-deck and, where there are visits, the localized one.

    Each method and department has a random stream of its own, so none depends on another.
    """
    methods: dict[str, Integers | None] = {"hot_deck": None}
    if deck.visits is not None:
        methods["localized_hot_deck"] = deck.visits
    drawn = {}
    for method, visits in methods.items():
        rng = np.random.default_rng([seed, zlib.crc32(f"{method}{deck.department}".encode())])
        drawn[method] = draw_donors(
            deck.households, deck.absent, deck.neighbours, rng, max_uses, visits
        )
    return drawn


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
