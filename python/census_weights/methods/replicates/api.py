"""Draws replicate weights whose spread is the published standard error.

A replicate changes a total by ½ Σ w η e, where e are the residuals of `se` and η has the
covariance that `Design` states. Calibrating the perturbed weights is what turns y into e.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from census_weights.methods.arrays import Floats
from census_weights.methods.replicates.design import Design
from census_weights.methods.replicates.recalibration import Recalibration
from census_weights.methods.replicates.signs import balanced_signs

FAY_COEFFICIENT = 0.5
# No replicate weight is under this share of the weight.
FLOOR = 0.01
_RESERVE = 1e-6
_MAX_HALVINGS = 12


@dataclass(frozen=True)
class Replicate:
    weights: Floats
    damped: list[int]
    """The departments whose draw was reduced, because no positive weights met their totals."""


def draw_replicates(design: Design, count: int, seed: int) -> Iterator[Replicate]:
    """`count` sets of weights. A variance is 4 / `count` × Σ (replicate − estimate)²."""
    factors = np.where(
        design.regression_weights > 0, design.regression_weights, _RESERVE * design.reserve_weights
    )
    whole, floor = Recalibration(design.x, factors), FLOOR * design.weights

    @cache
    def part(department: int) -> Recalibration:
        rows = design.departments[department]
        x = design.x[rows]
        return Recalibration(x[:, np.unique(x.indices)], factors[rows])

    def lift(weights: Floats) -> list[int]:
        """Raise low weights in place, keeping each department's part of every total."""
        failed = []
        for department, rows in enumerate(design.departments):
            if (weights[rows] < floor[rows]).any():
                raised = part(department).raised(weights[rows], floor[rows])
                if raised is None:
                    failed.append(department)
                else:
                    weights[rows] = raised
        return failed

    for moves, shifts in _perturbations(design, count, seed):
        damped: set[int] = set()
        for halving in range(_MAX_HALVINGS + 1):
            weights = design.weights + moves + whole.change(shifts - design.x.T @ moves)
            if not (failed := lift(weights)):
                break
            damped.update(failed)
            # A total that spans departments can carry the draws of the others into this one.
            for rows in [design.departments[k] for k in failed] if halving < 4 else [slice(None)]:
                moves[rows] /= 2
                shifts[np.unique(design.x[rows].indices)] /= 2
        else:
            weights = design.weights.copy()
        yield Replicate(weights, sorted(damped))


def _perturbations(design: Design, count: int, seed: int) -> Iterator[tuple[Floats, Floats]]:
    """For each replicate, the changes of the weights before calibration, and of the totals."""
    sizes = [len(design.weights), len(design.counts), len(design.total_errors)]
    sizes += [errors.deviations.shape[1] for errors in design.common]
    generators = np.random.default_rng(seed).spawn(len(sizes))
    streams = map(balanced_signs, sizes, [count] * len(sizes), generators)

    roots, strata = np.sqrt(design.squares), len(design.counts)
    members = np.bincount(design.strata, minlength=strata)
    is_centred = design.centrings > design.counts
    centring = is_centred / np.maximum(members, 1)
    counts = np.sqrt(np.where(is_centred, design.counts, design.counts - design.centrings))
    locality_weights = design.localities.T @ design.weights
    step = 1 - FAY_COEFFICIENT
    for of_households, of_strata, of_totals, *of_sources in zip(*streams, strict=True):
        shares = roots * of_households
        means = np.bincount(design.strata, shares, strata) * centring
        shares += (counts * of_strata - means)[design.strata]
        for errors, signs in zip(design.common, of_sources, strict=True):
            shares += errors.slopes * (errors.terms @ (errors.deviations @ signs))
        if len(locality_weights):
            gained = design.localities.T @ (design.weights * shares)
            shares -= design.localities @ (gained / locality_weights)
        moves, shifts = design.weights * shares, design.total_errors * of_totals
        if survey := design.survey:
            multipliers = survey.classes @ (survey.multipliers @ of_sources[-1])
            moves += design.regression_weights * multipliers
            shifts += survey.totals @ of_sources[-1]
        yield step * moves, step * shifts
