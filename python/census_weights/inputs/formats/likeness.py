"""Tells a record that was set aside from a title, a comment or a note, by the form of its cells."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import zip_longest
from statistics import median

SAMPLE_ROWS = 200
# The share of a usual record's cells that a row must match.
_ENOUGH = 0.6
_NAME = re.compile(r"[^\W\d]+(?:[ '’.-]+[^\W\d]+){0,3}")
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)*")
_YEAR = re.compile(r"(18|19|20|21)\d\d")

Cells = Sequence[str | None]


def _form(cell: str) -> str:
    """`a` for a name of a few words, `9` for a number, and `a9-9` for `s12-3`."""
    return _NUMBER.sub("9", _NAME.sub("a", cell.strip()))


class Records:
    """Some rows that were read as data."""

    def __init__(self, sample: Sequence[Cells]) -> None:
        self._sample = sample

    @cached_property
    def _forms(self) -> list[set[str]]:
        columns = (set(column) for column in zip_longest(*self._sample))
        return [{_form(cell) for cell in column if cell} for column in columns]

    @cached_property
    def _usual_cells(self) -> float:
        return median(sum(map(bool, row)) for row in self._sample)

    def resemble(self, row: Cells) -> bool:
        """Whether most cells fit their columns, counted from either end, and one is a figure.

        A year is no figure, since titles have them; nor are the numbers of the columns.
        """
        cells = [(cell or "").strip() for cell in row]
        cells[0] = cells[0].lstrip("#*†©%/! ")
        numbering = [str(position) for position in range(1, len(cells) + 1)]
        if sum(map(bool, cells)) < 2 or not self._sample or cells == numbering:
            return False
        width = len(self._forms)
        fitting = {
            position: cell
            for position, cell in enumerate(cells)
            for column in (position, position + width - len(cells))
            if cell and 0 <= column < width and _form(cell) in self._forms[column]
        }
        needed = max(2 if 0 in fitting else 3, _ENOUGH * self._usual_cells)
        figures = (re.search(r"\d", c) and not _YEAR.fullmatch(c) for c in fitting.values())
        return len(fitting) >= needed and any(figures)
