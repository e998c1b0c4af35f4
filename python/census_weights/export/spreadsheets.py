"""Workbooks and CSV files in which users' text stays text."""

import csv
import math
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from census_weights.export.labels import as_number

HEADING = {"bold": True, "font_color": "white", "bg_color": "#1F4E79"}
COUNT = "#,##0"
WARNING_COLOURS = {"use_with_caution": "#FFF2CC", "do_not_publish": "#F8D7DA"}


class Book:
    """A workbook that is written row by row, in order."""

    def __init__(self, path: Path) -> None:
        self.workbook = Workbook(path, {"constant_memory": True, "tmpdir": str(path.parent)})
        self.style = cache(lambda **properties: self.workbook.add_format(properties))

    def page(self, name: str, widths: Iterable[float]) -> Any:
        sheet = self.workbook.add_worksheet(name)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def sheet(self, name: str, headings: Sequence[str], widths: Iterable[float]) -> Any:
        """A page whose first row holds `headings`."""
        sheet = self.page(name, widths)
        for column, heading in enumerate(headings):
            self.put(sheet, 0, column, heading, **HEADING)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        return sheet

    def notes(self, name: str, headings: Sequence[str], notes: Iterable[tuple[str, str]]) -> None:
        sheet = self.sheet(name, headings, [36, 110])
        for row, cells in enumerate(notes, 1):
            lines = max(len(cells[0]) // 36, len(cells[1]) // 110 + cells[1].count("\n")) + 1
            sheet.set_row(row, 15 * lines)
            for column, value in enumerate(cells):
                self.put(sheet, row, column, value, text_wrap=True, valign="top", bold=not column)

    def put(self, sheet: Any, row: int, column: int, value: Any, **style: Any) -> None:
        """Never `sheet.write`, which would take text for a formula or a link."""
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float) and math.isfinite(value):
            sheet.write_number(row, column, value, self.style(**style))
        elif value is not None:
            # Excel shows long text in the format @ as ####.
            form = "@" if len(str(value)) < 256 else "General"
            sheet.write_string(row, column, str(value), self.style(**style | {"num_format": form}))

    def close(self) -> None:
        try:
            self.workbook.close()
        except FileCreateError as error:
            raise OSError(str(error)) from None


def write_csv(path: Path, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """UTF-8 with the mark that Excel needs. Text that would be a formula gets a leading `'`."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_inert, headings))
        writer.writerows(map(_inert, row) for row in rows)


def _inert(value: Any) -> Any:
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula and as_number(value) is None else value
