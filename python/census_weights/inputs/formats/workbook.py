"""Excel and OpenDocument workbooks."""

import re
import zipfile
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from census_weights.common.errors import CensusError, first_line
from census_weights.inputs.context import Piece, Reading
from census_weights.inputs.formats import archives, grid
from census_weights.inputs.words import fold, suggest

MAX_CELLS = 30_000_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')


def read_workbook(reading: Reading, file: Path) -> Piece:
    if zipfile.is_zipfile(file):
        _check_size(file)
    try:
        with file.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        tables = {}
        for name in _candidate_sheets(reading, book.sheet_names):
            rows = list(grid.chosen_rows(reading, _cells(reading, book.get_sheet_by_name(name))))
            if header := grid.find_header(reading, rows):
                tables[name] = header, rows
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
    piece = grid.read_rows(reading, *tables[fitting[0]])
    piece.how |= {"format": "workbook", "sheet": fitting[0]}
    return piece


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
    rows = [[_text(v, decimal) for v in row] for row in sheet.to_python(skip_empty_area=False)]
    # A cell merged downwards, such as a department beside its ages, belongs to each of its rows.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    return rows


def _text(value: Any, decimal: str) -> str:
    if not isinstance(value, float):
        return str(value)
    if value.is_integer() and abs(value) < 1e15:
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
                while chunk := stream.read(archives.CHUNK_BYTES) + stream.readline(1000):
                    if cells := _FILLED_CELL.findall(chunk):
                        height = max(height, int(cells[-1][1]))
                        width = max(width, *map(_column_number, {cell[0] for cell in cells}))
            if height * width > MAX_CELLS:
                raise CensusError(
                    f"a sheet spans {height:,} rows and {width:,} columns; the limit is "
                    f"{MAX_CELLS:,} cells. Delete stray cells, or save the table as CSV."
                )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
