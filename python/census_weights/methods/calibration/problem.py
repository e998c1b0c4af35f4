"""One calibration problem, checked, with the sparse products that solving it needs."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from census_weights.common.errors import CensusError
from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.cross_products import Moments, row_blocks
from census_weights.methods.zoned_matrix import Matrix, moments_matrix, sparse_layout

Pair = tuple[float, float]
# Stands in for a bound where neither the settings nor the totals give one.
LARGEST_WEIGHT = 1e9


class CalibrationError(CensusError):
    """The totals cannot be met, or the arguments do not describe a calibration."""


@dataclass(frozen=True)
class Problem:
    """Find g within [lower, upper], household by household, with x'(start * g) = totals."""

    x: sparse.csr_array
    start: Floats
    sizes: Floats
    """How dear it is to move each weight: the household's members, over its share in `shares`."""
    totals: Floats
    lower: Floats
    upper: Floats
    margins: Floats
    """How far each total may be missed. Infinity leaves it free."""
    shares: Floats | None = None
    """The share of each starting weight that the calibration moves, unless that is all of it."""
    known_moments: Moments | None = None
    zones: Booleans | None = None
    """The `sparse_layout` of its matrices."""

    @cached_property
    def blocks(self) -> list[tuple[slice, sparse.csr_array]]:
        return row_blocks(self.x)

    @cached_property
    def negative_parts(self) -> Floats:
        """The sum of start * |x| over the negative values of each column."""
        entries = np.flatnonzero(self.x.data < 0)
        rows = np.searchsorted(self.x.indptr, entries, side="right") - 1
        amounts = -self.x.data[entries] * self.start[rows]
        return np.bincount(self.x.indices[entries], amounts, self.x.shape[1]).astype(np.float64)

    @cached_property
    def scale(self) -> Floats:
        return gap_scale(self.totals, self.negative_parts)

    @property
    def nbytes(self) -> int:
        return self.x.data.nbytes + self.x.indices.nbytes + 6 * self.start.nbytes

    @cached_property
    def moments(self) -> Matrix:
        """M, the sum of start * x x' / size."""
        if self.known_moments and self.zones is None:
            return self.known_moments(self.start / self.sizes)
        return self._cross_product(self.start / self.sizes)

    def reached(self, g: Floats) -> Floats:
        """The totals under the weights start * g."""
        return np.sum([x.T @ (self.start[span] * g[span]) for span, x in self.blocks], axis=0)

    def curvature(self, slopes: Floats) -> Matrix:
        """M with each household's term multiplied by its slope."""
        factors = self.start / self.sizes
        if np.count_nonzero(slopes != 1) < np.count_nonzero(slopes):
            return self.moments - self._cross_product(factors * (1 - slopes))
        return self._cross_product(factors * slopes)

    def furthest_factors(self, direction: Floats, margins: Floats) -> Floats:
        """The positive g that go furthest in each household's direction, up or down."""
        # No positive weight can exceed a total to which nobody adds a negative amount.
        limits = np.where(self.negative_parts > 0, np.inf, self.totals + margins)
        parts = self.x.data / np.maximum(limits, 1e-30)[self.x.indices]
        largest = np.full(len(self.start), 1 / LARGEST_WEIGHT)
        filled = np.flatnonzero(np.diff(self.x.indptr))
        largest[filled] = np.maximum(
            np.maximum.reduceat(parts, self.x.indptr[filled]), largest[filled]
        )
        highest = np.minimum(self.upper, 1 / largest / self.start)
        return np.where(direction > 0, highest, np.maximum(self.lower, 0))

    def with_columns(self, columns: Booleans) -> "Problem":
        if columns.all():
            return self
        x, totals, margins = self.x[:, columns], self.totals[columns], self.margins[columns]
        zones = None if self.zones is None else sparse_layout(self.zones[columns], 0)
        return replace(self, x=x, totals=totals, margins=margins, known_moments=None, zones=zones)

    def with_positive_weights(self, least_factor: float = 0) -> "Problem":
        return replace(self, lower=np.maximum(self.lower, least_factor))

    def _cross_product(self, factors: Floats) -> Any:
        return moments_matrix(self.x, factors, self.zones)


def gap_scale(totals: Floats, negative_parts: Floats) -> Floats:
    """What a gap is relative to: the total and what cancels in it, or 1 where both are zero."""
    sizes = np.abs(totals) + negative_parts
    return np.where(sizes > 0, sizes, 1.0)


def factor_bounds(
    start: Floats, g_bounds: Pair | None, weight_bounds: Pair | None
) -> tuple[Floats, Floats]:
    """Both kinds of bounds as bounds on each household's g."""
    for name, pair in (("g_bounds", g_bounds), ("weight_bounds", weight_bounds)):
        if pair is not None and not (len(pair) == 2 and 0 <= pair[0] < pair[1]):
            raise CalibrationError(
                f"{name} is {pair}. Give (lower, upper) with 0 <= lower < upper, or None."
            )
    g_low, g_high = g_bounds or (-np.inf, np.inf)
    low, high = weight_bounds or (-np.inf, np.inf)
    lower, upper = np.maximum(g_low, low / start), np.minimum(g_high, high / start)
    clashing = np.flatnonzero(lower > upper * (1 + 1e-14))
    if clashing.size:
        weight = start[clashing[0]]
        raise CalibrationError(
            f"The bounds contradict each other for {clashing.size:,} household(s): from a starting "
            f"weight of {weight:.6g}, calibration.g_bounds allow {weight * g_low:.6g} to "
            f"{weight * g_high:.6g}, but calibration.weight_bounds ask for {low:g} to {high:g}. "
            "Widen either pair, or narrow the starting weights with propensity.weight_cap."
        )
    return np.minimum(lower, upper), upper


def member_counts(x: Any) -> sparse.csr_array:
    """`x` as a canonical matrix that has no negative value."""
    matrix = sparse.csr_array(x, dtype=np.float64)
    if matrix.ndim != 2 or not (np.isfinite(matrix.data) & (matrix.data >= 0)).all():
        raise CalibrationError(
            "x must be a households by cells matrix of member counts, finite and not negative."
        )
    return canonical_matrix(matrix)


def canonical_matrix(x: Any) -> sparse.csr_array:
    """`x` in one canonical form, so that how the caller stored it cannot change a result."""
    matrix = sparse.csr_array(x, dtype=np.float64)
    if matrix.ndim != 2 or not np.isfinite(matrix.data).all():
        raise CalibrationError("x must be a households by totals matrix of finite values.")
    if not (matrix.has_canonical_format and matrix.data.all()):
        matrix = matrix.copy()
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
    return matrix


def checked_vector(name: str, values: ArrayLike, length: int, per: str, positive: bool) -> Floats:
    """`values` as finite doubles that are not negative, one per row or column of x."""
    vector = np.ascontiguousarray(values, dtype=np.float64)
    if vector.shape != (length,):
        raise CalibrationError(
            f"{name} has shape {vector.shape}. Give one value per {per} of x: {length:,}."
        )
    bad = np.flatnonzero(~(np.isfinite(vector) & (vector > 0 if positive else vector >= 0)))
    if bad.size:
        raise CalibrationError(
            f"{name} must be finite and {'positive' if positive else 'not negative'}, but "
            f"{bad.size:,} value(s) are not; the first is {vector[bad[0]]:g}, for {per} {bad[0]}."
        )
    return vector
