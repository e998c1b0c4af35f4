"""A random rounding under repair."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse


@dataclass
class Draw:
    """The households that can go either way, closest calls first."""

    x: sparse.csr_array
    margin: NDArray[np.float64]
    """How far the draw was from going the other way, in log odds; negative once flipped."""
    up: NDArray[np.bool_]
    gap: NDArray[np.int64]
    """Per cell, the persons still to be added (or, if negative, removed)."""

    @property
    def missed(self) -> int:
        return int(np.abs(self.gap).sum())

    @property
    def unavoidable(self) -> int:
        """A floor under the miss. If all households are couples, an odd gap cannot be closed."""
        occupied = np.bincount(self.x.indices, minlength=len(self.gap)) > 0
        step = int(np.gcd.reduce(self.x.sum(axis=1)))
        remainder = int(self.gap[occupied].sum()) % step
        return int(np.abs(self.gap[~occupied]).sum()) + min(remainder, step - remainder)

    @property
    def flip_costs(self) -> NDArray[np.float64]:
        """The margins. Undoing a flip costs a little too, so that no repair runs in circles."""
        return np.maximum(self.margin, 0) + 0.05

    def members(self, household: int) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The cells of one household, and its members in each."""
        span = slice(self.x.indptr[household], self.x.indptr[household + 1])
        return self.x.indices[span], self.x.data[span]

    def flip(self, household: int) -> None:
        """Round one household the other way."""
        cells, members = self.members(household)
        self.gap[cells] += members if self.up[household] else -members
        self.up[household] ^= True
        self.margin[household] *= -1

    def shortlist(self, per_kind: int) -> tuple[NDArray[np.intp], Self]:
        """The closest calls of each cell, direction and size (1, 2, more), sharing this `gap`."""
        lengths = np.diff(self.x.indptr)
        kinds = (3 * self.up + np.minimum(lengths, 3) - 1).astype(np.int32)
        by_kind = sparse.csr_array(
            (self.x.data, 6 * self.x.indices + np.repeat(kinds, lengths), self.x.indptr),
            shape=(len(kinds), 6 * len(self.gap)),
        ).tocsc()
        places = by_kind.indptr[:-1, None] + np.arange(per_kind)
        rows = np.unique(by_kind.indices[places[places < by_kind.indptr[1:, None]]])
        return rows, type(self)(self.x[rows], self.margin[rows], self.up[rows], self.gap)
