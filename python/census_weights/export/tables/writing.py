"""Writes protected tables as a workbook to read, and as CSV to compute with."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from census_weights.export.spreadsheets import COUNT, HEADING, WARNING_COLOURS, Book, write_csv
from census_weights.export.tables.planning import Classification
from census_weights.export.tables.protecting import Heading, Protected
from census_weights.export.tables.wording import Wording

WORKBOOK, NOTES = "tables.xlsx", "notes.csv"
MARGIN = "all"
_LONGEST_SHEET_NAME = 31
_FIGURE_WIDTH, _MARK_WIDTH = 13, 2.5


@dataclass(frozen=True)
class Rated:
    """A protected table, and the position of each figure's quality band."""

    table: Protected
    bands: NDArray[np.intp]


def write_tables(tables: Sequence[Rated], wording: Wording, directory: Path) -> None:
    words = wording.words
    book = Book(directory / WORKBOOK)
    contents = book.sheet(words["contents"], words["contents_headings"], [36, 110])
    taken = {words["contents"].lower(), words["notes"].lower()}
    sheets = [(rated, False) for rated in tables]
    sheets += [(rated, True) for rated in tables if rated.table.plan.table.percent]
    for number, (rated, in_percent) in enumerate(sheets, 1):
        plan = rated.table.plan
        name = plan.name + " %" * in_percent
        if len(name) > _LONGEST_SHEET_NAME or name.lower() in taken:
            name = f"{name[: _LONGEST_SHEET_NAME - len(str(number)) - 1]}~{number}"
        contents.write_url(number, 0, f"internal:'{name}'!A1", string=name)
        book.put(contents, number, 1, wording.title(plan) + " (%)" * in_percent)
        _write_sheet(book, name, rated, wording, in_percent)
    for rated in tables:
        path = directory / f"{rated.table.plan.name}.csv"
        write_csv(path, _csv_headings(rated, wording), _csv_rows(rated, wording))
    book.notes(words["notes"], words["notes_headings"], wording.notes())
    book.close()
    about = [
        (f"{plan.name}.{kind}", f"{wording.title(plan)}. {wording.subtitle(plan)}.")
        for plan in (rated.table.plan for rated in tables)
        for kind in ["csv", *["geojson"] * plan.table.map]
    ]
    write_csv(directory / NOTES, ["subject", "note"], [*wording.notes(), *about])


def _csv_headings(rated: Rated, wording: Wording) -> list[str]:
    plan = rated.table.plan
    last = ["count", "quality", *["percent"] * bool(plan.table.percent), *wording.edition]
    headings = ["title", *last]
    for item in [*plan.rows, *plan.columns]:
        for heading in (item.labels.name, f"{item.labels.name}_label"):
            while heading in headings:
                heading += "_"
            headings.insert(-len(last), heading)
    return headings


def _csv_code(code: str | None) -> str | None:
    """A category that would read as a margin or as a null is put in quotes."""
    return f'"{code}"' if code is not None and re.fullmatch(f'"*({MARGIN})?"*', code) else code


def _csv_rows(rated: Rated, wording: Wording) -> Iterator[list[Any]]:
    def described(heading: Heading, axis: list[Classification]) -> list[str | None]:
        codes = [*map(_csv_code, heading), *[MARGIN] * (len(axis) - len(heading))]
        pairs = zip(codes, wording.labels(heading, axis), strict=True)
        return [text for pair in pairs for text in pair]

    table, title = rated.table, wording.title(rated.table.plan)
    columns = [described(heading, table.plan.columns) for heading in table.columns]
    edition = list(wording.edition.values())
    for heading, *values in zip(
        table.rows, table.figures, rated.bands, table.percentages, strict=True
    ):
        row = described(heading, table.plan.rows)
        for column, figure, band, share in zip(
            columns, *(own.tolist() for own in values), strict=True
        ):
            percent = [None if math.isnan(share) else share] if table.plan.table.percent else []
            yield [title, *row, *column, figure, wording.bands[band].quality, *percent, *edition]


def _write_sheet(book: Book, name: str, rated: Rated, wording: Wording, in_percent: bool) -> None:
    table, plan = rated.table, rated.table.plan
    corner = [wording.name(item) for item in plan.rows] or [""]
    stubs = [wording.labels(row, plan.rows) or [wording.words["total"]] for row in table.rows]
    widths = [min(max(map(len, texts)) + 3, 45) for texts in zip(corner, *stubs, strict=True)]
    all_widths = [*widths, *[_FIGURE_WIDTH, _MARK_WIDTH] * len(table.columns)]
    sheet = book.page(name, all_widths)
    sheet.hide_gridlines(2)
    book.put(sheet, 0, 0, wording.title(plan), bold=True, font_size=13)
    measure = [wording.words["percent"][plan.table.percent]] if in_percent else []
    book.put(sheet, 1, 0, ". ".join([wording.subtitle(plan), *measure]), italic=True)
    book.put(sheet, 2, 0, wording.source, font_size=9)
    values, form = (table.percentages, "0.0") if in_percent else (table.figures, COUNT)
    row = _write_headings(book, sheet, table, corner, wording)
    sheet.freeze_panes(row, len(corner))
    sheet.repeat_rows(2, row - 1)

    looks = [
        {"bg_color": WARNING_COLOURS[band.quality]} if band.quality in WARNING_COLOURS else {}
        for band in wording.bands
    ]
    for heading, stub, figures, bands in zip(table.rows, stubs, values, rated.bands, strict=True):
        style = {"bold": True, "top": 1} if len(heading) < len(plan.rows) else {}
        for column, text in enumerate(stub):
            book.put(sheet, row, column, text, **style)
        for index, (figure, band) in enumerate(zip(figures.tolist(), bands.tolist(), strict=True)):
            column, mark = len(stub) + 2 * index, wording.bands[band].mark
            shown = "" if math.isnan(figure) else figure
            book.put(sheet, row, column, shown, num_format=form, **style)
            book.put(sheet, row, column + 1, mark, font_size=8, **style, **looks[band])
        row += 1

    last = min(len(all_widths), 15) - 1
    legend = f"{wording.words['quality']}. {wording.legend()}"
    footer = wording.words["percent_footer" if in_percent else "footer"]
    for row, note in enumerate([footer, legend], row + 1):  # noqa: B020
        sheet.set_row(row, 13 * math.ceil(len(note) / sum(all_widths[: last + 1])))
        _spanning(book, sheet, row, 0, last, note, font_size=9, text_wrap=True, valign="top")


def _write_headings(
    book: Book, sheet: Any, table: Protected, corner: list[str], wording: Wording
) -> int:
    """The columns' variables, then a row of labels for each. Returns the first row of figures."""
    axis, first, row = table.plan.columns, len(corner), 3
    unit = wording.words[table.plan.table.unit]
    levels = list(
        zip(*(wording.labels(item, axis) or [unit] for item in table.columns), strict=True)
    )
    if axis:
        _spanning(book, sheet, row, 0, first - 1, "", **HEADING)
        names = " / ".join(map(wording.name, axis))
        _spanning(book, sheet, row, first, first + 2 * len(table.columns) - 1, names, **HEADING)
        row += 1
    for depth, labels in enumerate(levels, 1):
        sheet.set_row(row, 15 * min(math.ceil(max(map(len, labels)) / _FIGURE_WIDTH), 6))
        for column, text in enumerate(corner):
            book.put(sheet, row, column, text if depth == len(levels) else "", **HEADING)
        for index, label in enumerate(labels):
            column = first + 2 * index
            _spanning(
                book,
                sheet,
                row,
                column,
                column + 1,
                label,
                align="right",
                text_wrap=True,
                **HEADING,
            )
        row += 1
    return row


def _spanning(
    book: Book, sheet: Any, row: int, first: int, last: int, text: str, **style: Any
) -> None:
    if last > first:
        sheet.merge_range(row, first, row, last, "", book.style(**style))
    book.put(sheet, row, first, text, **style)
