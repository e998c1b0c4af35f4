"""The rounding of one department."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from census_weights.common.errors import CensusError
from census_weights.methods.arrays import Booleans, Floats, Integers, Rows
from census_weights.methods.calibration.problem import checked_vector, member_counts
from census_weights.methods.rounding.balance import Balance
from census_weights.methods.rounding.chains import repair_by_chains
from census_weights.methods.rounding.draw import Draw
from census_weights.methods.rounding.nudge import nudge
from census_weights.methods.rounding.program import repair_by_program
from census_weights.methods.rounding.search import meet_total, repair_by_search
from census_weights.methods.rounding.sweep import Sweep

TURNS = 5


@dataclass(frozen=True)
class RoundingResult:
    weights: NDArray[np.int32]
    targets: Integers
    """The cell totals, rounded by largest remainder."""
    missed: int
    """The sum over cells of |reached - target|."""


def round_weights(
    x: Any,
    weights: ArrayLike,
    totals: ArrayLike,
    seed: int | Sequence[int],
    *,
    segments: ArrayLike | None = None,
    sections: ArrayLike | None = None,
    controls: Any = None,
    keep_total: bool = False,
) -> RoundingResult:
    """Round each weight down or up at random, so that every cell meets its rounded total.

    Each household first rounds up with a chance equal to the fraction of its weight. The cells are
    then repaired by reversing the closest calls, which keeps that chance near the fraction, and
    among those the calls that best keep the segments, sections and controls.

    Args:
        x: Sparse households by cells matrix of member counts.
        weights: One calibrated weight per household.
        totals: One total per cell, which `weights` reproduce.
        seed: For `numpy.random.default_rng`. The same arguments give the same result.
        segments: A code per household. No segment ends empty, and nearly all end within their
            largest household, or 0.5%, of their weighted persons.
        sections: A code per household for groups of segments, whose persons are kept near too.
        controls: Households by further columns, whose weighted sums are kept near.
        keep_total: Where the cells cannot all be met, meet their sum, even if they then miss more.
    """
    counts = member_counts(x)
    exact = checked_vector("weights", weights, counts.shape[0], "row", positive=False)
    wanted = checked_vector("totals", totals, counts.shape[1], "column", positive=False)
    if (counts.data % 1).any() or exact.max(initial=0) > np.iinfo(np.int32).max:
        raise CensusError("Rounding needs whole member counts in x, and weights below 2^31.")
    sizes, counts = counts @ np.ones(len(wanted)), counts.astype(np.int32)
    areas = _numbered_areas(segments, sections, len(exact))
    further = []
    if controls is not None:
        further = [_checked_controls(controls, len(exact)), _net_households(counts, sizes)]
    targets = largest_remainder(wanted)

    rng = np.random.default_rng(seed)
    rounded = exact.astype(np.int64)
    fractions = exact - rounded
    up = _systematic_draw(fractions, sizes, areas[0] if areas else 0, rng)
    movable = (fractions > 0) & (sizes > 0)
    if areas:
        kept = _sole_keepers(exact, up, areas[0])
        up[kept], movable[kept] = True, False
    rounded += up
    margins = _margins(fractions, up, rng)
    order = _closest_first(margins, movable)
    if order.size:
        balance = Balance.of(sizes, exact, rounded, areas, further)
        gap = targets - counts.T @ rounded
        draw = Draw(counts[order], margins[order], up[order], gap, balance, order, keep_total)
        _repair(draw)
        rounded[order] += draw.up.astype(np.int8) - up[order]
    missed = np.abs(targets - counts.T @ rounded).sum()
    return RoundingResult(rounded.astype(np.int32), targets, int(missed))


def _numbered_areas(
    segments: ArrayLike | None, sections: ArrayLike | None, count: int
) -> list[Rows]:
    given = [np.asarray(codes) for codes in (segments, sections) if codes is not None]
    if any(codes.shape != (count,) for codes in given) or (given and segments is None):
        raise CensusError("`segments` needs a code per row of x, and `sections` needs `segments`.")
    return [pd.factorize(codes, use_na_sentinel=False)[0] for codes in given]


def _checked_controls(controls: Any, count: int) -> sparse.csr_array:
    matrix = sparse.csr_array(controls, dtype=np.float64)
    if matrix.ndim != 2 or matrix.shape[0] != count or not np.isfinite(matrix.data).all():
        raise CensusError("`controls` needs a row of finite numbers per row of x.")
    matrix.sum_duplicates()
    return matrix


def _net_households(counts: sparse.csr_array, sizes: Floats) -> sparse.csr_array:
    """What a flip adds to the households once those who live alone have restored the cells.

    Balancing the count itself does little: it flips people who live alone, and the repair of the
    cells flips them back.
    """
    alone = counts.T @ (sizes == 1).astype(np.float64)
    persons = counts.T @ np.ones(len(sizes))
    return sparse.csr_array((1 - counts @ (alone > 0.01 * persons).astype(np.float64))[:, None])


def _systematic_draw(
    fractions: Floats, sizes: Floats, segment: Rows | int, rng: np.random.Generator
) -> Booleans:
    """Who rounds up, each with exactly the chance of its fraction.

    In the order of segment and size, the households that go up in any run are within one of their
    expected number. So a segment's persons are off by less than its largest household.
    """
    place = segment * (sizes.max(initial=0) + 1) + sizes
    order = np.argsort(place + rng.random(len(sizes)))
    up = np.zeros(len(sizes), bool)
    up[order] = np.diff(np.floor(rng.random() + fractions[order].cumsum()), prepend=0) > 0
    return up


def _sole_keepers(weights: Floats, up: Booleans, segment: Rows) -> Rows:
    """In each segment whose weights are all below 1, the household that is to keep it alive."""
    rows = np.flatnonzero((np.bincount(segment, weights >= 1) == 0)[segment] & (weights > 0))
    rows = rows[np.argsort(-weights[rows] - up[rows], kind="stable")]
    return rows[np.unique(segment[rows], return_index=True)[1]]


def _margins(fractions: Floats, up: Booleans, rng: np.random.Generator) -> Floats:
    """How close each call was in log odds, had it been made by a uniform number of its own."""
    chance = np.where(up, fractions, 1 - fractions)
    share = 1 - rng.random(len(up))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log((1 / share - chance) / (1 - chance))


def _closest_first(margins: Floats, movable: Booleans) -> NDArray[np.intp]:
    """The movable households by margin. Sixteen-bit keys, finest near 0, sort in linear time."""
    rows = np.flatnonzero(movable)
    keys = (np.sqrt(1 - 1 / (1 + margins[rows])) * 65535).astype(np.uint16)
    return rows[np.argsort(keys, kind="stable")]


def _repair(draw: Draw) -> None:
    """Mend the balance and the cells by turns. Each turn takes fewer flips, and disturbs less."""
    sweep, best, best_up = Sweep(draw), None, draw.up
    for _ in range(TURNS):
        nudge(draw)
        sweep.repair(draw)
        _on_shortlist(repair_by_chains, draw, draw.shortlist)
        _on_shortlist(repair_by_search, draw, draw.smallest)
        _on_shortlist(repair_by_program, draw, draw.shortlist)
        if draw.keeps_total:
            meet_total(draw)
        state = (*draw.fault[:2], draw.balance.penalty)
        if best is None or state < best:
            best, best_up = state, draw.up.copy()
        if draw.balance.is_met or draw.missed:
            break
    draw.restore(best_up)


def _on_shortlist(repair: Callable[[Draw], None], draw: Draw, choose: Callable[[], Rows]) -> None:
    """Run one of the slower repairs on the closest calls, and again on new ones while it helps."""
    while (missed := draw.missed) and missed > draw.unavoidable:
        rows = choose()
        shortlist = draw.part(rows)
        repair(shortlist)
        draw.up[rows], draw.margin[rows] = shortlist.up, shortlist.margin
        if draw.missed >= missed or len(rows) == len(draw.up):
            break


def largest_remainder(totals: Floats) -> Integers:
    """Whole totals that keep their rounded sum. Among equal remainders, earlier cells go up."""
    whole = totals.astype(np.int64)
    remainders = totals - whole
    whole[np.argsort(-remainders, kind="stable")[: int(remainders.sum() + 0.5)]] += 1
    return whole
