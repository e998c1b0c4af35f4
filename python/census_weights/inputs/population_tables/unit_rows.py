"""The rows of a printed table that only say what the figures below them measure."""

import re
from itertools import accumulate, pairwise

from census_weights.inputs.context import Reading
from census_weights.inputs.wording.units import is_unit, split_unit
from census_weights.settings.inputs import TotalsInput

_MAX_ROWS = 1000


def unit_rows(reading: Reading, relation: str) -> tuple[list[str], dict[int, list[str]]]:
    """The unit of each column, if the first row gives them, and all such rows by their number.

    One further down must agree with the first, or head a figure that is no count.
    """
    if reading.layout.is_records:
        return [], {}
    most = _MAX_ROWS if isinstance(reading.options, TotalsInput) else 2
    printed = reading.db.sql(f"from {relation} limit {most}").fetchall()
    rows = [[(cell or "").strip() for cell in row] for row in printed]
    filled = [number for number, row in enumerate(rows) if any(row)]
    first: list[str] = []
    found = {}
    for number, following in pairwise(filled):
        row, below = rows[number], rows[following]
        if number == filled[0]:
            is_one = _stands_over_figures(reading, row, below) or _repeats_a_word(reading, row)
            first = _spread(row) if is_one else []
        else:
            is_one = _stands_over_figures(reading, row, below) and (
                _factors(row) == _factors(first) or any(map(reading.spellings.is_aside, below))
            )
        if is_one:
            found[number] = row
    return first, found


def _spread(row: list[str]) -> list[str]:
    """A unit that is printed once holds for the columns to its right."""
    return list(accumulate(row, _own_or_left))


def _own_or_left(left: str, cell: str) -> str:
    return cell or left


def _factors(row: list[str]) -> set[float]:
    return {unit.factor for cell in row if (unit := split_unit(cell)[1])}


def _stands_over_figures(reading: Reading, row: list[str], below: list[str]) -> bool:
    stub = next(position for position, cell in enumerate(below) if cell)
    if row[stub] and reading.spellings.meaning("heading", row[stub]) != "unit":
        return False
    units = [k for k, cell in enumerate(row) if cell and k != stub]
    return bool(units) and all(re.search(r"\d", below[k]) and is_unit(row[k]) for k in units)


def _repeats_a_word(reading: Reading, row: list[str]) -> bool:
    """Whether it has no label, and only a word or two over all its columns."""
    label, *cells = row
    words = [cell for cell in cells if cell]
    is_repeated = len(set(words)) <= 2 and len(set(words)) < len(words)
    has_figures = re.search(r"[\d-]", "".join(words))
    return reading.layout.has_totals and is_repeated and not label and not has_figures
