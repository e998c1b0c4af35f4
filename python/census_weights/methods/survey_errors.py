"""One covariance for the estimates that several tables of a survey give.

Tables whose rows lie in the same clusters err together. A covariance is held as a square root: a
row per estimate, and a column per independent source of error.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from census_weights.methods.arrays import Floats

RANK_TOLERANCE = 1e-8


@dataclass(frozen=True)
class Errors:
    """What moves some estimates."""

    clusters: Sequence[str]
    influences: Floats
    """Estimates × `clusters`."""
    own: Floats
    """Estimates × sources that move no others."""


def stacked(parts: Sequence[Errors]) -> Errors:
    """The estimates of all parts, one after another. A cluster that one lacks does not move it."""
    names = sorted({name for part in parts for name in part.clusters})
    blocks = [np.zeros((len(part.influences), len(names))) for part in parts]
    for block, part in zip(blocks, parts, strict=True):
        block[:, np.searchsorted(names, part.clusters)] = part.influences
    return Errors(names, np.vstack(blocks), block_diag(*(part.own for part in parts)))


def square_root(effects: Floats) -> Floats:
    """The same covariance from the fewest sources. Earlier rows need only the earlier sources."""
    is_moved = effects.any(axis=1)
    root = np.zeros((len(effects), min(is_moved.sum(), effects.shape[1])))
    if root.size:
        root[is_moved] = np.transpose(np.linalg.qr(effects[is_moved].T, mode="r"))
    return root


def deviations_of(errors: Errors) -> Floats:
    return square_root(np.hstack([errors.influences, errors.own]))


def deviations_beside(errors: Errors, known: Errors, root: Floats) -> tuple[Floats, Floats]:
    """How `errors` move with the sources of `root`, which is that of `known`, and with new ones."""
    influences = stacked([known, errors]).influences
    cross = influences[: len(root)] @ influences[len(root) :].T
    lengths = np.linalg.norm(root, axis=1, keepdims=True)
    lengths[lengths == 0] = 1
    shared = np.linalg.lstsq(root / lengths, cross / lengths, RANK_TOLERANCE)[0].T
    whole = deviations_of(errors)
    # In the coordinates of `whole` the covariance is an identity, whatever the estimates' units.
    scales = np.linalg.norm(whole, axis=1, keepdims=True)
    scales[scales == 0] = 1
    explained = np.linalg.lstsq(whole / scales, shared / scales, RANK_TOLERANCE)[0]
    values, vectors = np.linalg.eigh(np.eye(len(explained)) - explained @ explained.T)
    return shared, whole @ vectors * np.sqrt(np.maximum(values, 0))
