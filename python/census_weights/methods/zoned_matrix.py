"""Cross-products of thousands of totals, at a cost in proportion to their number.

A household lies in one zone, so the totals of different zones have no cross-product. They are
eliminated zone by zone, which leaves a small dense matrix for the other totals.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from census_weights.methods.arrays import Booleans, Floats, Rows
from census_weights.methods.cross_products import cross_product, sparse_cross_product

# Up to this many totals of zones, or that span departments, are quicker in a dense matrix.
FEW_TOTALS = 500
# A total of which the others leave less than this share unexplained is redundant.
RANK_TOLERANCE = 1e-11


@dataclass(frozen=True)
class Elimination:
    """A symmetric matrix G, with the totals of its zones regressed out of the others."""

    basis: sparse.csr_array
    """R, with R'GR = I: orthonormal combinations of each zone's totals."""
    kept: Rows
    """The totals of zones that do not follow from those before them."""
    others: Rows
    coupling: sparse.csr_array
    """R'G, in the columns `others`."""
    remainder: Floats
    """The Schur complement: what is left of the others' cross-products."""

    def solve(self, right: Floats, solve_others: Callable[[Floats, Floats], Floats]) -> Floats:
        """An s with Gs = `right`, given a way to solve the dense `remainder`."""
        in_zones = self.basis.T @ right
        of_others = solve_others(self.remainder, right[self.others] - self.coupling.T @ in_zones)
        solution = np.asarray(self.basis @ (in_zones - self.coupling @ of_others))
        solution[self.others] = of_others
        return solution


@dataclass(frozen=True)
class ZonedMatrix:
    """A sparse symmetric matrix, with the arithmetic of a dense one."""

    values: sparse.csr_array
    zones: Booleans
    """Which totals are those of small zones."""

    __array_ufunc__ = None  # NumPy then leaves its operators to the methods below.

    def __len__(self) -> int:
        return len(self.zones)

    def __add__(self, other: Any) -> "ZonedMatrix":
        return ZonedMatrix(self.values + other.values, self.zones)

    def __sub__(self, other: Any) -> "ZonedMatrix":
        return ZonedMatrix(self.values - other.values, self.zones)

    def __rmul__(self, factor: float) -> "ZonedMatrix":
        return ZonedMatrix(factor * self.values, self.zones)

    def __matmul__(self, vector: Floats) -> Floats:
        return np.asarray(self.values @ vector)

    __rmatmul__ = __matmul__

    def diagonal(self) -> Floats:
        return np.asarray(self.values.diagonal())

    def part(self, chosen: Rows | Booleans) -> "ZonedMatrix":
        return ZonedMatrix(self.values[chosen][:, chosen], self.zones[chosen])

    def eliminated(self, squares: Floats) -> Elimination:
        """What is left of a total is compared with its entry in `squares`."""
        basis, kept = orthonormal_basis(self.values, self.zones, squares)
        others = np.flatnonzero(~self.zones)
        columns = self.values[:, others]
        coupling = sparse.csr_array(basis.T @ columns)
        remainder = columns[others].toarray()
        if len(kept):
            remainder -= cross_product(coupling, np.ones(len(kept)), coupling)
        return Elimination(basis, kept, others, coupling, remainder)


Matrix: TypeAlias = Floats | ZonedMatrix


def sparse_layout(zones: Booleans, spanning: int) -> Booleans | None:
    """The `zones` of a department's matrices, or None where they are dense."""
    return zones if zones.any() or spanning > FEW_TOTALS else None


def moments_matrix(x: sparse.csr_array, factors: Floats, zones: Booleans | None) -> Matrix:
    """x' diag(factors) x, in the layout that `sparse_layout` gave."""
    if zones is None:
        return cross_product(x, factors, x)
    return ZonedMatrix(sparse_cross_product(x, factors, x), zones)


def square_part(matrix: Matrix, chosen: Rows | Booleans) -> Matrix:
    if isinstance(matrix, ZonedMatrix):
        return matrix.part(chosen)
    return matrix[np.ix_(chosen, chosen)]


def last_columns(matrix: Matrix, rows: Rows, count: int) -> Floats:
    if isinstance(matrix, ZonedMatrix):
        return np.asarray(matrix.values[rows][:, -count:].toarray())
    return matrix[rows, -count:]


def plus_diagonal(matrix: Matrix, entries: Floats) -> Matrix:
    if isinstance(matrix, ZonedMatrix):
        return ZonedMatrix(matrix.values + sparse.diags_array(entries).tocsr(), matrix.zones)
    return matrix + np.diag(entries)


def orthonormal_basis(
    gram: sparse.csr_array, zones: Booleans, squares: Floats
) -> tuple[sparse.csr_array, Rows]:
    """Gram-Schmidt in all zones at once: on the first total of each, then the second, and so on.

    Returns the basis, with a row per row of `gram`, and the total that gave each of its columns.
    """
    members = np.flatnonzero(zones)
    within = gram[members][:, members]
    _, zone = connected_components(within, directed=False)
    order = np.argsort(zone, kind="stable")
    places = np.arange(len(order)) - np.searchsorted(zone[order], zone[order])
    units = sparse.eye_array(len(zones), format="csc")[:, members]
    basis, kept = sparse.csc_array((len(members), 0)), np.zeros(0, np.intp)
    for place in np.unique(places):
        totals = order[places == place]
        vectors = units[members][:, totals] - basis @ (basis.T @ within[:, totals])
        left = (vectors * (within @ vectors)).sum(axis=0)
        is_new = left > RANK_TOLERANCE * np.abs(squares[members[totals]])
        scaled = vectors[:, is_new].multiply(left[is_new] ** -0.5)
        basis = sparse.hstack([basis, scaled], format="csc")
        kept = np.append(kept, members[totals[is_new]])
    return sparse.csr_array(units @ basis), kept
