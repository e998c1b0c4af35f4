"""Least squares on the controls, at a cost that is linear in the groups of a large control."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from census_weights.verify.arrays import Array, Floats, Matrix, scaled

RANK_TOLERANCE = 1e-11
# Groups are solved one by one if no more than this many are linked by the households they share.
MOST_LINKED_GROUPS = 50


class Regression:
    """The coefficients of sums t = x'Qy are `t @ narrow + (t @ solve) @ basis.T`.

    `narrow` is sparse: it fits the groups of large controls, each of which has few households.
    `basis` has a column for each of the other controls, less what those groups explain of it.

    Of collinear controls' many solutions this is the shortest, each control scaled to length 1.
    But the totals of small zones come first, each taking what those before it leave, and the
    controls that span departments come last.
    """

    def __init__(self, gram: Matrix, is_large: Array, is_zone: Array, is_spanning: Array) -> None:
        self.narrow, is_narrow = _inverse_by_groups(gram, is_large | is_zone, is_zone)
        wide = np.flatnonzero(~is_narrow)
        self.basis: Floats = -(self.narrow @ gram[:, wide]).toarray()
        self.basis[wide, np.arange(len(wide))] = 1
        squares = gram.diagonal()
        inverse, null = generalised_inverse(gram[wide] @ self.basis, squares[wide])
        self.solve: Floats = Matrix(self.basis) @ inverse
        if null.size and (is_narrow.any() or is_spanning.any()):
            lengths = _lengths(squares) * np.where(is_spanning, 1, 1e-4 * ~is_zone)
            along = (np.linalg.pinv(lengths[:, None] * (self.basis @ null)) * lengths).T
            self.solve -= (self.narrow @ along + self.solve @ (self.basis.T @ along)) @ null.T

    def coefficients(self, sums: Matrix) -> Floats:
        """A row for each row of `sums`."""
        return (sums @ self.narrow).toarray() + (sums @ self.solve) @ self.basis.T


def generalised_inverse(matrix: Floats, squares: Floats) -> tuple[Floats, Floats]:
    """With a basis of the null space. The rank does not depend on the controls' units."""
    lengths = _lengths(squares)
    values, vectors = np.linalg.eigh(matrix / np.outer(lengths, lengths))
    vectors = vectors / lengths[:, None]
    kept = values > RANK_TOLERANCE * values.max(initial=1)
    return (vectors[:, kept] / values[kept]) @ vectors[:, kept].T, vectors[:, ~kept]


def _lengths(squares: Floats) -> Floats:
    return np.sqrt(np.where(squares > 0, squares, 1))


def _inverse_by_groups(gram: Matrix, is_candidate: Array, is_zone: Array) -> tuple[Matrix, Array]:
    """The inverse of the small diagonal blocks of the candidates, and which controls they hold."""
    inverse, is_narrow = Matrix(gram.shape), np.zeros(len(is_candidate), bool)
    candidates = np.flatnonzero(is_candidate)
    if not len(candidates):
        return inverse, is_narrow
    scale = 1 / _lengths(gram.diagonal())
    gram = scaled(scale, scaled(scale, gram).T)
    _, blocks = connected_components(gram[candidates][:, candidates], directed=False)
    order = np.argsort(blocks, kind="stable")
    sizes = np.bincount(blocks)[blocks[order]]
    for size in np.unique(sizes[sizes <= MOST_LINKED_GROUPS]):
        members = candidates[order[sizes == size]].reshape(-1, size)
        rows, columns = members.repeat(size, axis=1).ravel(), np.tile(members, size).ravel()
        stack = gram[rows, columns].reshape(-1, size, size)
        is_kept = ~(is_zone[members] & _follows_from_earlier(stack))
        stack *= is_kept[:, :, None] & is_kept[:, None, :]
        entries = np.linalg.pinv(stack, RANK_TOLERANCE, hermitian=True).ravel()
        inverse += sparse.coo_array(
            (entries * scale[rows] * scale[columns], (rows, columns)), gram.shape
        )
        is_narrow[members] = True
    return Matrix(inverse), is_narrow


def _follows_from_earlier(stack: Floats) -> Array:
    """For each matrix, the columns that Gaussian elimination finds no pivot in."""
    follows = np.zeros(stack.shape[:2], bool)
    for n in range(stack.shape[1]):
        follows[:, n] = stack[:, n, n] <= RANK_TOLERANCE
        pivots = np.where(follows[:, n], np.inf, stack[:, n, n])
        stack = stack - stack[:, :, n, None] * stack[:, None, n] / pivots[:, None, None]
    return follows
