"""Excel and OpenDocument workbooks."""

import re
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook

from census_weights.common.errors import CensusError, first_line
from census_weights.inputs.context import OpenedFile, Reading
from census_weights.inputs.files.stacking import EXACT_BELOW
from census_weights.inputs.formats import archives, grid
from census_weights.inputs.formats.left_out import LeftOut
from census_weights.inputs.formats.workbook_errors import column_number, error_cells
from census_weights.inputs.wording.words import fold, suggest

MAX_CELLS = 30_000_000
LAST_ROWS = (65_536, 1_048_576)
# A spreadsheet keeps 15 digits of a number, though its files could hold almost 16.
KEPT_BELOW = 1e15
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')


def read_workbook(reading: Reading, file: Path) -> OpenedFile:
    if zipfile.is_zipfile(file):
        _check_size(file)
    try:
        with file.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        tables = {}
        for name in _candidate_sheets(reading, book.sheet_names):
            cells = _cells(reading, book.get_sheet_by_name(name))
            if header := grid.find_header(reading, grid.chosen_rows(reading, cells)):
                tables[name] = header, cells
    except CalamineError as error:
        raise CensusError(
            f"it cannot be read as a workbook ({first_line(error)}). Save it again as .xlsx, "
            "without a password."
        ) from None
    if not tables:
        raise grid.no_table(reading)
    most = max(header.score[0] for header, _ in tables.values())
    fitting = [name for name, (header, _) in tables.items() if header.score[0] == most]
    if len(fitting) > 1:
        raise CensusError(
            f"the sheets {', '.join(fitting[:15])} could each be this input. Name one in "
            f"{reading.setting('sheet')}."
        )
    (sheet,) = fitting
    header, cells = tables[sheet]
    _show_errors(reading, file, sheet, cells)
    if len(cells) in LAST_ROWS:
        reading.warn(
            f"sheet {sheet} ends at row {len(cells):,}, the last that a sheet can have, so rows "
            "may have been cut off. Export the table from its source as CSV."
        )
    opened = grid.read_rows(reading, header, grid.chosen_rows(reading, cells))
    others = [name for name in book.sheet_names if name != sheet]
    left_out = LeftOut()
    left_out.note(opened.how["left_out"])
    left_out.add("other sheet", len(others), others)
    opened.how |= {"format": "workbook", "sheet": sheet, "left_out": left_out.text}
    return opened


def _show_errors(reading: Reading, file: Path, sheet: str, rows: list[list[str]]) -> None:
    """Write each error into its cell as a spreadsheet shows it, for `grid` to count."""
    try:
        errors = error_cells(file, sheet)
    except Exception:
        # The parsers of three formats fail in many ways, on files that calamine reads.
        errors = None
    if errors is None and any("" in row for row in rows):
        reading.warn(
            "a cell with an error, such as #REF!, cannot be told from an empty one in this file. "
            "Save it as .xlsx to have such cells counted."
        )
    for row, column, text in errors or []:
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = text
        elif rows and len(rows[0]) > column and row < len(rows) + grid.MAX_FOOTNOTE_ROWS:
            rows += [[""] * len(rows[0]) for _ in range(len(rows), row + 1)]
            rows[row][column] = text


def _candidate_sheets(reading: Reading, names: list[str]) -> list[str]:
    wanted = reading.options.sheet
    found = [name for name in names if fold(name) == fold(wanted or reading.layout.name)]
    if wanted and not found:
        raise CensusError(
            f"it has no sheet `{wanted}`. {suggest(wanted, names)} "
            f"Correct {reading.setting('sheet')}."
        )
    return [wanted] if wanted in names and wanted else found or names


def _cells(reading: Reading, sheet: Any) -> list[list[str]]:
    decimal = reading.options.decimal or "."
    values = sheet.to_python(skip_empty_area=False)
    rows = [[_text(value, decimal) for value in row] for row in values]
    _spell_out_long_numbers(values, rows)
    # A cell merged downwards, such as a department beside its ages, belongs to each of its rows.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    return rows


def _spell_out_long_numbers(values: list[list[Any]], rows: list[list[str]]) -> None:
    """A column of 16-digit numbers is exact if a program wrote it, which a last digit shows."""
    long: dict[int, list[tuple[int, float]]] = {}
    for number, row in enumerate(values):
        for column, value in enumerate(row):
            if type(value) is float and abs(value) >= KEPT_BELOW:
                long.setdefault(column, []).append((number, value))
    for column, found in long.items():
        if all(abs(v) < EXACT_BELOW["DOUBLE"] for _, v in found) and any(v % 10 for _, v in found):
            for number, value in found:
                rows[number][column] = f"{value:.0f}"


def _text(value: Any, decimal: str) -> str:
    if not isinstance(value, float):
        return str(value)
    if abs(value) >= KEPT_BELOW:
        # As a spreadsheet shows it, so that an identifier is known to be rounded.
        return np.format_float_scientific(value, trim="-").upper().replace(".", decimal)
    if value.is_integer():
        return str(int(value))
    # A number cell is never ambiguous, so 1.234 must not look like a thousand and more.
    text = repr(value)
    return (text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text).replace(
        ".", decimal
    )


def _check_size(file: Path) -> None:
    """A sheet is loaded as a full rectangle, so one stray far cell would exhaust the memory."""
    with archives.explained(), zipfile.ZipFile(file) as archive:
        archives.check_expansion(file, sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                continue
            height = width = 0
            with archive.open(name) as stream:
                for chunk in archives.chunks_to_search(stream):
                    if cells := _FILLED_CELL.findall(chunk):
                        height = max(height, int(cells[-1][1]))
                        letters = {cell[0].decode() for cell in cells}
                        width = max(width, *map(column_number, letters))
            if height * width > MAX_CELLS:
                raise CensusError(
                    f"a sheet spans {height:,} rows and {width:,} columns; the limit is "
                    f"{MAX_CELLS:,} cells. Delete stray cells, or save the table as CSV."
                )
