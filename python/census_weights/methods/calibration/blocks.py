"""What a caller says of a calibration: its totals, and the households of each department."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.calibration.problem import (
    CalibrationError,
    Pair,
    Problem,
    canonical_matrix,
    checked_vector,
    factor_bounds,
)
from census_weights.methods.cross_products import Moments
from census_weights.methods.zoned_matrix import sparse_layout

BENCHMARKS = "benchmarks"


@dataclass(frozen=True)
class Totals:
    """Some totals. A single value in place of an array holds for all of them."""

    values: Any
    tolerances: Any = 0.0
    """The share of its value by which each total may be missed."""
    fixed: Any = 0.0
    """What households outside the calibration, such as certainty units, add to each total."""
    names: Any = None
    """What to call each total in an error."""
    controls: Any = BENCHMARKS
    """The control that each total belongs to. Those of `BENCHMARKS` count persons by cell."""
    is_small_zone: Any = False
    """Whether it shares households with few other such totals. Thousands of those solve quickly."""

    def __post_init__(self) -> None:
        count = np.size(self.values)
        if self.names is None:
            object.__setattr__(self, "names", [f"cell {cell}" for cell in range(count)])
        for field in fields(self):
            is_text = field.name in ("names", "controls")
            given = np.asarray(getattr(self, field.name), object if is_text else np.float64)
            if given.shape not in ((), (count,)):
                raise CalibrationError(
                    f"{field.name} has shape {given.shape}. Give one value per total: {count:,}."
                )
            if not (is_text or np.isfinite(given).all()):
                raise CalibrationError(f"The {field.name} of the totals must be finite.")
            object.__setattr__(self, field.name, np.broadcast_to(given, count))
        if (self.tolerances < 0).any():
            raise CalibrationError("The tolerances of the totals must not be negative.")

    def __len__(self) -> int:
        return len(self.values)

    @property
    def targets(self) -> Floats:
        return self.values - self.fixed

    @property
    def margins(self) -> Floats:
        return self.tolerances * np.abs(self.values)

    @property
    def is_cell(self) -> Booleans:
        return self.controls == BENCHMARKS


def joined(parts: Sequence[Totals]) -> Totals:
    return Totals(
        *(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Totals))
    )


@dataclass(frozen=True)
class Block:
    """The households of one department, and the totals that concern no other department."""

    x: Any
    """Sparse, a row per household: a column for each of `totals`, then one per spanning total."""
    start_weights: ArrayLike
    sizes: ArrayLike
    """Members per household."""
    totals: Totals
    movable_weights: ArrayLike | None = None
    """The part of each starting weight that the calibration moves; by default all of it."""
    g_bounds: Pair | None = None
    """Limits on weight / starting weight. For the logit distance, its two asymptotes."""
    weight_bounds: Pair | None = None
    name: str = ""
    moments: Moments | None = None
    """Of this very x: a copy of the block with another x must drop it."""
    bounded_from: ArrayLike | None = None
    """The weights that `g_bounds` refer to, where an earlier calibration gave the starting ones."""


def problem_of(block: Block, spanning: int = 0) -> Problem:
    """Check a block that has this many spanning columns, and leave those free."""
    x = canonical_matrix(block.x)
    households, columns = x.shape
    if columns != len(block.totals) + spanning:
        raise CalibrationError(
            f"x has {columns:,} columns, for {len(block.totals):,} totals of its own and "
            f"{spanning:,} that span departments."
        )
    start = checked_vector("start_weights", block.start_weights, households, "row", positive=True)
    sizes = checked_vector("sizes", block.sizes, households, "row", positive=True)
    shares = None
    if block.movable_weights is not None:
        movable = checked_vector("movable_weights", block.movable_weights, households, "row", True)
        if (movable != start).any():
            shares = movable / start
            sizes = sizes / shares
    base = start if block.bounded_from is None else np.asarray(block.bounded_from)
    lower, upper = factor_bounds(base, block.g_bounds, block.weight_bounds)
    if base is not start:
        lower, upper = lower * (base / start), upper * (base / start)
    totals = np.append(block.totals.targets, np.zeros(spanning))
    margins = np.append(block.totals.margins, np.full(spanning, np.inf))
    zones = sparse_layout(np.pad(block.totals.is_small_zone != 0, (0, spanning)), spanning)
    return Problem(x, start, sizes, totals, lower, upper, margins, shares, block.moments, zones)
