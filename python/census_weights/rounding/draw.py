"""A random rounding under repair."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse


@dataclass
class Draw:
    """The households that can go either way, closest calls first."""

    x: sparse.csr_array
    margin: NDArray[np.float64]
    """How far the household's draw was from going the other way, in log odds."""
    up: NDArray[np.bool_]
    gap: NDArray[np.int64]
    """Per cell, the persons still to be added (or, if negative, removed)."""

    def flip(self, household: int) -> None:
        """Round one household the other way."""
        span = slice(self.x.indptr[household], self.x.indptr[household + 1])
        self.gap[self.x.indices[span]] += self.x.data[span] * (1 if self.up[household] else -1)
        self.up[household] ^= True
