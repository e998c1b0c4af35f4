"""Finds a table's header, of one row or of several, by the headings that the input expects."""

import re
from dataclasses import dataclass
from itertools import pairwise

from census_weights.inputs.context import MAX_COLUMNS, Reading
from census_weights.inputs.wording.headings import (
    expected_headings,
    sex_headings,
    sexes_named,
    split_heading,
)
from census_weights.inputs.wording.units import split_unit
from census_weights.inputs.wording.words import age_span, fold, joined_dimensions, years_in
from census_weights.settings.inputs import TotalsInput

MAX_GUESSED_ROWS = 4
_FIGURE = re.compile(r"[\d.,'’\s]*\d( [a-z]+)?")
_YEAR_OR_DATE = re.compile(r"(\d\d?\.\d\d?\.)?(18|19|20|21)\d\d")

NumberedRow = tuple[int, list[str]]


@dataclass(frozen=True)
class Header:
    """A candidate for the header. `score` is the expected headings it has, then all.

    `row` is its last row. `cells` has a heading per column, joined from its `printed` rows.
    """

    score: tuple[int, int]
    row: int
    cells: list[str]
    printed: tuple[NumberedRow, ...] = ()


def best_header(reading: Reading, rows: list[NumberedRow], is_above: bool = False) -> Header | None:
    """The first of the best; or the last, among rows that lie above the table.

    Rows are joined when `header_rows` says so or, in a published table, when that finds more.
    """
    stated = reading.options.header_rows
    is_published = isinstance(reading.options, TotalsInput)
    depths = [stated] if stated else range(1, MAX_GUESSED_ROWS + 1 if is_published else 2)
    expected = expected_headings(reading)
    is_data = [is_published and _has_figures(cells) for _, cells in rows]
    best = None
    for depth in depths:
        starts = range(len(rows) - depth + 1)
        found = None
        for start in reversed(starts) if is_above else starts:
            has_data = any(is_data[start : start + depth])
            if has_data and (is_above or (depth > 1 and not stated)):
                continue
            printed = tuple(rows[start : start + depth])
            cells = joined([cells for _, cells in printed])
            hits = _hits(reading, expected, cells[:MAX_COLUMNS], is_published and not has_data)
            score = hits, sum(bool(cell.strip()) for cell in cells[:MAX_COLUMNS])
            if found is None or score > found.score:
                found = Header(score, printed[-1][0], cells, printed)
            if hits > 2 and score[1] > 1 and depth == 1 and not is_above:
                break
        if found and (best is None or found.score[0] > best.score[0]):
            best = found
    return best


def joined(rows: list[list[str]]) -> list[str]:
    """One heading per column. A label above several columns belongs to each of them."""
    if len(rows) == 1:
        return rows[0]
    width = max(map(len, rows))
    grid = [[cell.strip() for cell in row] + [""] * (width - len(row)) for row in rows]
    starts: set[int] = set()
    for level, row in enumerate(grid[:-1]):
        below = [" ".join(lower[k] for lower in grid[level + 1 :]).strip() for k in range(width)]
        own = {k for k in range(width) if row[k]}
        # A label over the middle or the end of its columns does not show where they begin.
        first = min((k for k in own if below[k] not in ("", row[k])), default=width)
        is_off_left = any(label and label in below[first:] for label in below[:first])
        for k in range(1, width):
            has_parts = below[k - 1] not in ("", row[k - 1])
            if below[k] and has_parts and not (row[k] or k in starts or is_off_left):
                row[k] = row[k - 1]
        starts |= own
    return [" ".join(dict.fromkeys(filter(None, parts))) for parts in zip(*grid, strict=True)]


def _hits(reading: Reading, expected: set[str], cells: list[str], may_be_wide: bool) -> int:
    if any(re.search(r"\\\w+ *\t", cell) for cell in cells):
        return 0  # Eurostat's header, split at its commas and not at its tabs.
    filled = [cell for cell in cells if cell.strip() and len(cell) < 200]
    names = {fold(name) for cell in filled for name in (cell, *joined_dimensions(cell))}
    if not reading.layout.is_records:
        names |= {fold(split_unit(cell)[0]) for cell in filled}
    # Any heading can be named by its position, but a figure is none.
    names |= {
        name
        for k, cell in enumerate(cells, 1)
        if (name := f"column{k}") in expected and filled and not _is_count(cell.strip())
    }
    if not {"sex", "population"} <= set(reading.layout.names):
        return len(expected & names)
    if not may_be_wide:
        return len(expected & names) + len(sex_headings(reading, filled))
    names |= {
        reading.spellings.meaning("heading", split_unit(cell)[0]) or "" for cell in filled
    } - {name for name in reading.options.columns if fold(name) not in names}
    parts = [split_heading(reading, cell, True, "age" not in names) for cell in filled]
    sexes = sexes_named(reading, parts)
    has_ages = _runs_through_ages([p.age for p in parts if p.age])
    if len(sexes) > 1 or has_ages:
        rests = {p.rest for p in parts if p.sex or p.age}
        names |= {fold(text) for rest in rests for text in (rest, *rest.split(), *years_in(rest))}
    return len(expected & names) + 2 * (len(sexes) > 1) + has_ages


def _has_figures(cells: list[str]) -> bool:
    """Whether a row holds counts, as opposed to the years or ages of a header."""
    texts = [cell.strip() for cell in cells[:MAX_COLUMNS]]
    return any(map(_is_count, texts)) and not _runs_through_ages(texts[:30])


def _is_count(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text)) and not _YEAR_OR_DATE.fullmatch(text)


def _runs_through_ages(labels: list[str]) -> bool:
    """Whether the labels hold at least four ages, each of which begins where the last ended."""
    spans = [span for label in labels if (span := age_span(label))]
    run = 0
    for (_, last), (first, _) in pairwise(spans):
        run = run + 1 if last is not None and first == last + 1 else 0
        if run == 3:
            return spans[0][0] == 0
    return False
