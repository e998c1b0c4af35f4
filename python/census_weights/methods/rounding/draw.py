"""A random rounding under repair."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from census_weights.methods.arrays import Booleans, Floats, Integers, Rows
from census_weights.methods.rounding.balance import Balance, Flips

SHORTLIST_PER_KIND, SMALLEST_PER_KIND = 20, 16


@dataclass
class Draw:
    """The households that can go either way, closest calls first."""

    x: sparse.csr_array
    margin: Floats
    """How far the draw was from going the other way, in log odds; negative once flipped."""
    up: Booleans
    gap: Integers
    """Per cell, the persons still to be added (or, if negative, removed)."""
    balance: Balance
    household: Rows
    """Each household's row in the balance."""
    keeps_total: bool
    """Whether the sum of all cells counts for more than the cells themselves."""

    @property
    def missed(self) -> int:
        return int(np.abs(self.gap).sum())

    @property
    def fault(self) -> tuple[int, int, int]:
        """What is wrong, gravest first, so that states can be compared."""
        return abs(int(self.gap.sum())) * self.keeps_total, self.missed, self.balance.trespasses

    @property
    def unavoidable(self) -> int:
        """A floor under the miss. If all households are couples, an odd gap cannot be closed."""
        occupied = np.bincount(self.x.indices, minlength=len(self.gap)) > 0
        step = int(np.gcd.reduce(self.x.sum(axis=1)))
        remainder = int(self.gap[occupied].sum()) % step
        return int(np.abs(self.gap[~occupied]).sum()) + min(remainder, step - remainder)

    @property
    def flip_costs(self) -> Floats:
        """Margin and harm to the balance. No flip is free, so that no repair runs in circles."""
        return np.maximum(self.margin + self.flips(slice(None)).harms(), 0) + 0.05

    def flips(self, rows: Rows | slice) -> Flips:
        return Flips(self.balance, self.household[rows], self.steps(rows))

    def steps(self, rows: Rows | slice) -> NDArray[np.int8]:
        """What a flip adds to each of these households' weights."""
        return 1 - 2 * self.up[rows].view(np.int8)

    def members(self, household: int) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The cells of one household, and its members in each."""
        span = slice(self.x.indptr[household], self.x.indptr[household + 1])
        return self.x.indices[span], self.x.data[span]

    def flip(self, household: int) -> None:
        """Round one household the other way."""
        z, row = self.balance.z, self.household[household]
        span = slice(z.indptr[row], z.indptr[row + 1])
        self.balance.gap[z.indices[span]] += z.data[span] if self.up[household] else -z.data[span]
        self.flip_cells(household)

    def flip_cells(self, household: int) -> None:
        """Make a flip that the balance already reflects."""
        was_up = self.up[household]
        for place in range(self.x.indptr[household], self.x.indptr[household + 1]):
            members = self.x.data[place]
            self.gap[self.x.indices[place]] += members if was_up else -members
        self.up[household] = not was_up
        self.margin[household] *= -1

    def restore(self, up: Booleans) -> None:
        for household in np.flatnonzero(up != self.up):
            self.flip(int(household))

    def shortlist(self) -> Rows:
        """The closest calls of each cell, direction and size (1, 2, more)."""
        kinds = 3 * self.up + np.minimum(np.diff(self.x.indptr), 3) - 1
        return _first_of_each_cell(self.x, kinds, SHORTLIST_PER_KIND)

    def smallest(self) -> Rows:
        """The households of each cell and direction that disturb the fewest other cells."""
        order = np.argsort(np.diff(self.x.indptr), kind="stable")
        return np.sort(order[_first_of_each_cell(self.x[order], self.up[order], SMALLEST_PER_KIND)])

    def part(self, rows: Rows) -> Self:
        """Some of the households, sharing the gaps."""
        margin, up, household = self.margin[rows], self.up[rows], self.household[rows]
        return replace(self, x=self.x[rows], margin=margin, up=up, household=household)


def _first_of_each_cell(x: sparse.csr_array, kinds: NDArray[Any], count: int) -> Rows:
    """The first rows of each kind that have a member in each cell."""
    width = int(kinds.max()) + 1
    columns = width * x.indices + np.repeat(kinds.astype(np.int32), np.diff(x.indptr))
    by_kind = sparse.csr_array(
        (x.data, columns, x.indptr), (len(kinds), width * x.shape[1])
    ).tocsc()
    places = by_kind.indptr[:-1, None] + np.arange(count)
    return np.unique(by_kind.indices[places[places < by_kind.indptr[1:, None]]]).astype(np.intp)
