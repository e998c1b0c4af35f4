"""Totals that rounding should disturb little: the persons of small areas, and further controls."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from census_weights.methods.arrays import Booleans, Floats, Integers, Rows

SEGMENT_SHARE = 0.005
SECTION_SHARE, SECTION_PERSONS = 0.002, 6
# Both are in log odds, like the margin of a draw.
STRENGTH, TRESPASS = 8.0, 100.0


@dataclass(frozen=True)
class Entries:
    """The nonzero entries of some rows of a matrix; `row` counts those rows from 0."""

    row: Rows
    column: Rows
    value: Floats
    rows: int

    @classmethod
    def of(cls, matrix: sparse.csr_array, rows: Rows) -> Self:
        """Many times quicker than scipy's indexing, for a few rows."""
        ends = matrix.indptr[1:].take(rows).astype(np.intp)
        lengths = ends - matrix.indptr.take(rows)
        row = np.arange(len(rows)).repeat(lengths)
        places = np.arange(len(row)) + (ends - lengths.cumsum()).take(row)
        column = matrix.indices.take(places).astype(np.intp)
        return cls(row, column, matrix.data.take(places), len(rows))


@dataclass
class Balance:
    """Each total is a column of `z`, scaled so that a gap of 1 is about as much as is tolerable."""

    z: sparse.csr_array
    gap: Floats
    limit: Floats
    """The gap that is worth much to stay within: 1 for a segment, and none for the rest."""

    @classmethod
    def of(
        cls,
        sizes: Floats,
        weights: Floats,
        rounded: Integers,
        areas: Sequence[Rows],
        further: Sequence[sparse.csr_array],
    ) -> Self:
        """`areas` numbers each household's segment, and then perhaps its section."""
        blocks, limits = [sparse.csr_array((len(sizes), 0))], [np.zeros(0)]
        for level, area in enumerate(areas):
            persons = np.bincount(area, sizes * weights)
            if level == 0:
                scale = np.maximum(SEGMENT_SHARE * persons, 1)
                np.maximum.at(scale, area, sizes)
            else:
                scale = np.maximum(SECTION_SHARE * persons, SECTION_PERSONS)
            edges = np.arange(len(area) + 1, dtype=np.int32)
            entries = (sizes / scale[area], area.astype(np.int32), edges)
            blocks.append(sparse.csr_array(entries, shape=(len(area), len(scale))))
            limits.append(np.full(len(scale), np.inf if level else 1))
        for controls in further:
            columns, places = controls.shape[1], controls.indices.astype(np.intp)
            counts = np.maximum(np.bincount(places, minlength=columns), 1)
            typical = np.sqrt(np.bincount(places, controls.data**2, columns) / counts)
            values = controls.data / np.where(typical > 0, typical, 1)[places]
            blocks.append(
                sparse.csr_array((values, controls.indices, controls.indptr), controls.shape)
            )
            limits.append(np.full(columns, np.inf))
        z = sparse.hstack(blocks, format="csr")
        return cls(z, z.T @ (weights - rounded), np.concatenate(limits))

    @property
    def penalty(self) -> float:
        return float(_penalty(self.gap, self.limit).sum())

    @property
    def trespasses(self) -> int:
        return int(np.count_nonzero(np.abs(self.gap) > self.limit))

    @property
    def is_met(self) -> bool:
        return bool(np.abs(self.gap).max(initial=0) <= 1)

    def slopes(self) -> Floats:
        """Per household, roughly what rounding it up instead of down adds to the penalty."""
        steep = TRESPASS * np.sign(self.gap) * (np.abs(self.gap) > self.limit)
        return -(self.z @ (STRENGTH * self.gap / np.hypot(1, self.gap) + steep))


class Flips:
    """Some rows of a balance, each with the step, of 1 or -1, that it may take."""

    def __init__(self, balance: Balance, rows: Rows, steps: NDArray[np.int8]) -> None:
        self._balance, self._entries = balance, Entries.of(balance.z, rows)
        self._moves = steps.take(self._entries.row) * self._entries.value
        self._limit = balance.limit.take(self._entries.column)

    def harms(self) -> Floats:
        """What each step would now add to the penalty, if it were taken alone."""
        balance, entries = self._balance, self._entries
        gap = balance.gap.take(entries.column)
        change = _penalty(gap - self._moves, self._limit)
        if len(gap) > len(balance.gap):
            change -= _penalty(balance.gap, balance.limit).take(entries.column)
        else:
            change -= _penalty(gap, self._limit)
        return np.asarray(np.bincount(entries.row, change, entries.rows), float)

    def take(self, chosen: Booleans) -> None:
        """Put these steps into the balance."""
        own = chosen.take(self._entries.row).nonzero()[0]
        np.subtract.at(self._balance.gap, self._entries.column[own], self._moves[own])

    def reverse(self, row: int) -> None:
        """This row has taken its step, and may now step back."""
        self._moves[slice(*self._entries.row.searchsorted((row, row + 1)))] *= -1


def _penalty(gap: Floats, limit: Floats) -> Floats:
    """It grows like a straight line far out, so that no one total overrules all the others."""
    penalty = gap * gap
    penalty += 1
    np.sqrt(penalty, out=penalty)
    penalty *= STRENGTH
    penalty[np.abs(gap) > limit] += TRESPASS
    return penalty
