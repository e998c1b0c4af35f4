"""A comparison on the terminal, and as a workbook."""

import math
import textwrap
from collections.abc import Iterator
from pathlib import Path

from census_weights.common.access import limit_access
from census_weights.common.files import staged
from census_weights.common.paths import DATABASE, StrPath
from census_weights.compare.tables import Cell, Comparison, Figure, Table
from census_weights.export.spreadsheets import COUNT, Book

WORKBOOK = "comparison.xlsx"
SHOWN = {"Moves": 10, "Survey": 12, "Settings": 20}
WIDEST_CELL = 40
FORMATS = {
    "count": (",.0f", COUNT),
    "share": (".2%", "0.00%"),
    "change": ("+.2%", "+0.00%;-0.00%"),
    "number": (",.3f", "#,##0.000"),
}


def as_text(comparison: Comparison) -> str:
    """Long tables are cut; the workbook has them whole."""
    blocks = ["\n".join(_lines(table)) for table in comparison.tables]
    return "\n\n".join([*blocks, *comparison.notes])


def _lines(table: Table) -> Iterator[str]:
    yield from textwrap.wrap(f"{table.title}. {table.note}", 100)
    shown = table.rows[: SHOWN.get(table.title)]
    is_number = [any(isinstance(cell, Figure) for cell in c) for c in zip(*shown, strict=True)]
    texts = [table.headings, *([_text(cell) for cell in row] for row in shown)]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for row in texts:
        cells = zip(row, widths, is_number, strict=True)
        padded = (text.rjust(n) if is_right else text.ljust(n) for text, n, is_right in cells)
        yield f"  {'  '.join(padded)}".rstrip()
    if len(table.rows) > len(shown):
        yield f"  and {len(table.rows) - len(shown):,} more in the workbook"


def _is_known(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _text(cell: Cell) -> str:
    if not isinstance(cell, Figure):
        text = " ".join((cell or "").split())
        return text if len(text) <= WIDEST_CELL else f"{text[: WIDEST_CELL - 3]}..."
    if not _is_known(cell.value):
        return ""
    form = FORMATS[cell.kind][0]
    return format(cell.value, form) + (f" ({cell.se:{form}})" if _is_known(cell.se) else "")


def write_comparison(comparison: Comparison, directory: StrPath) -> Path:
    """Write the workbook, a sheet for each table. It is no more open than any of the releases."""
    directory = Path(directory)
    with staged(directory, like=comparison.releases[0] / DATABASE) as scratch:
        book = Book(scratch / WORKBOOK)
        for table in comparison.tables:
            write_sheet(book, table)
        notes = [(table.title, table.note) for table in comparison.tables]
        notes += [("Note", note) for note in comparison.notes]
        notes += [("Disclosure", "No cell is suppressed. Check small domains before you publish.")]
        book.notes("Notes", ["Subject", "Note"], [(a, b.replace("`", "")) for a, b in notes])
        book.close()
        sources = [release / DATABASE for release in comparison.releases]
        limit_access(scratch / WORKBOOK, sources, place=directory / WORKBOOK)
    return directory / WORKBOOK


def write_sheet(book: Book, table: Table) -> None:
    """A standard error has a column of its own."""
    columns: list[list[Cell]] = []
    for heading, cells in zip(table.headings, zip(*table.rows, strict=True), strict=True):
        columns.append([heading, *cells])
        errors = [Figure(c.se, c.kind) if isinstance(c, Figure) else None for c in cells]
        if any(error and error.value is not None for error in errors):
            columns.append([f"{heading} se", *errors])
    widths = [max(12, *(len(_text(cell)) + 2 for cell in column)) for column in columns]
    sheet = book.sheet(table.title, [str(column[0]) for column in columns], widths)
    for row in range(1, len(table.rows) + 1):
        for place, column in enumerate(columns):
            cell = column[row]
            if not isinstance(cell, Figure):
                book.put(sheet, row, place, cell)
            elif cell.value is not None and _is_known(cell.value):
                book.put(sheet, row, place, float(cell.value), num_format=FORMATS[cell.kind][1])
