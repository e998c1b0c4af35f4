"""One calibration problem, checked, with the sparse products that solving it needs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from census_weights.common.errors import CensusError
from census_weights.methods.cross_products import cross_product, row_blocks

Floats = NDArray[np.float64]
Pair = tuple[float, float]


class CalibrationError(CensusError):
    """The totals cannot be met, or the arguments do not describe a calibration."""


@dataclass(frozen=True)
class Problem:
    """Find g within [lower, upper], household by household, with x'(start * g) = totals."""

    x: sparse.csr_array
    start: Floats
    sizes: Floats
    totals: Floats
    lower: Floats
    upper: Floats

    @cached_property
    def blocks(self) -> list[tuple[slice, sparse.csr_array]]:
        return row_blocks(self.x)

    @cached_property
    def scale(self) -> Floats:
        """What a cell's gap is relative to: its total, or one person where that is zero."""
        return np.where(self.totals > 0, self.totals, 1.0)

    @cached_property
    def moments(self) -> Floats:
        """M, the sum of start * x x' / size."""
        return self._cross_product(self.start / self.sizes)

    def reached(self, g: Floats) -> Floats:
        """The cell totals under the weights start * g."""
        return np.sum([x.T @ (self.start[span] * g[span]) for span, x in self.blocks], axis=0)

    def curvature(self, slopes: Floats) -> Floats:
        """M with each household's term multiplied by its slope."""
        factors = self.start / self.sizes
        if np.count_nonzero(slopes != 1) < np.count_nonzero(slopes):
            return self.moments - self._cross_product(factors * (1 - slopes))
        return self._cross_product(factors * slopes)

    def _cross_product(self, factors: Floats) -> Floats:
        return cross_product(self.x, factors, self.x)


def make_problem(
    x: Any,
    start_weights: ArrayLike,
    totals: ArrayLike,
    sizes: ArrayLike | None,
    g_bounds: Pair | None,
    weight_bounds: Pair | None,
) -> Problem:
    """Check the caller's arguments, and turn both kinds of bounds into bounds on g."""
    matrix = member_counts(x)
    households, cells = matrix.shape
    start = checked_vector("start_weights", start_weights, households, "row", positive=True)
    members = checked_vector(
        "sizes (by default the row sums of x)",
        matrix @ np.ones(cells) if sizes is None else sizes,
        households,
        "row",
        positive=True,
    )
    wanted = checked_vector("totals", totals, cells, "column", positive=False)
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
    return Problem(matrix, start, members, wanted, np.minimum(lower, upper), upper)


def member_counts(x: Any) -> sparse.csr_array:
    """`x` in one canonical form, so that how the caller stored it cannot change a result."""
    matrix = sparse.csr_array(x, dtype=np.float64)
    if matrix.ndim != 2 or not (np.isfinite(matrix.data) & (matrix.data >= 0)).all():
        raise CalibrationError(
            "x must be a households by cells matrix of member counts, finite and not negative."
        )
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
