"""The rounding of one department."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import logit

from census_weights.common.errors import CensusError
from census_weights.methods.calibration.problem import Floats, checked_vector, member_counts
from census_weights.methods.rounding.chains import repair_by_chains
from census_weights.methods.rounding.draw import Draw
from census_weights.methods.rounding.program import repair_by_program
from census_weights.methods.rounding.sweep import repair_by_sweep

SHORTLIST_PER_KIND = 20


@dataclass(frozen=True)
class RoundingResult:
    weights: NDArray[np.int32]
    targets: NDArray[np.int64]
    """The cell totals, rounded by largest remainder."""
    missed: int
    """The sum over cells of |reached - target|."""


def round_weights(
    x: Any, weights: ArrayLike, totals: ArrayLike, seed: int | Sequence[int]
) -> RoundingResult:
    """Round each weight down or up at random, so that every cell meets its rounded total.

    Each household first rounds up with a chance equal to the fraction of its weight. The cells are
    then repaired by reversing the closest calls, which keeps that chance near the fraction.

    Args:
        x: Sparse households by cells matrix of member counts.
        weights: One calibrated weight per household.
        totals: One total per cell, which `weights` reproduce.
        seed: For `numpy.random.default_rng`. The same arguments give the same result.
    """
    counts = member_counts(x)
    exact = checked_vector("weights", weights, counts.shape[0], "row", positive=False)
    wanted = checked_vector("totals", totals, counts.shape[1], "column", positive=False)
    if (counts.data % 1).any() or exact.max(initial=0) > np.iinfo(np.int32).max:
        raise CensusError("Rounding needs whole member counts in x, and weights below 2^31.")
    counts = counts.astype(np.int32)
    targets = largest_remainder(wanted)

    rounded = exact.astype(np.int64)
    fractions = exact - rounded
    margins = logit(fractions) - np.random.default_rng(seed).logistic(size=len(exact))
    rounded += margins > 0
    order = _closest_first(np.abs(margins), (fractions > 0) & (np.diff(counts.indptr) > 0))
    if order.size:
        was_up = margins[order] > 0
        gap = targets - counts.T @ rounded
        draw = Draw(counts[order], np.abs(margins[order]), was_up.copy(), gap)
        _repair(draw)
        rounded[order] += draw.up.astype(np.int8) - was_up
    missed = np.abs(targets - counts.T @ rounded).sum()
    return RoundingResult(rounded.astype(np.int32), targets, int(missed))


def _closest_first(margins: Floats, movable: NDArray[np.bool_]) -> NDArray[np.intp]:
    """The movable households by margin. Sixteen-bit keys, finest near 0, sort in linear time."""
    rows = np.flatnonzero(movable)
    keys = (np.sqrt(1 - 1 / (1 + margins[rows])) * 65535).astype(np.uint16)
    return rows[np.argsort(keys, kind="stable")]


def _repair(draw: Draw) -> None:
    """From the quickest repair to the most thorough. The slower two see only a shortlist."""
    repair_by_sweep(draw)
    for repair in (repair_by_chains, repair_by_program):
        while (missed := draw.missed) and missed > draw.unavoidable:
            rows, shortlist = draw.shortlist(SHORTLIST_PER_KIND)
            repair(shortlist)
            draw.up[rows], draw.margin[rows] = shortlist.up, shortlist.margin
            if draw.missed == missed or len(rows) == len(draw.up):
                break


def largest_remainder(totals: Floats) -> NDArray[np.int64]:
    """Whole totals that keep their rounded sum. Among equal remainders, earlier cells go up."""
    whole = totals.astype(np.int64)
    remainders = totals - whole
    whole[np.argsort(-remainders, kind="stable")[: int(remainders.sum() + 0.5)]] += 1
    return whole
