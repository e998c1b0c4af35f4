"""CSV and its kin. A regular file goes straight to DuckDB; any other is evened out first."""

import csv
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import duckdb
import numpy as np

from census_weights.common.errors import CensusError
from census_weights.inputs.context import OpenedFile, Reading
from census_weights.inputs.formats import grid
from census_weights.inputs.formats.encoding import Text
from census_weights.inputs.formats.header import Header
from census_weights.settings.inputs import TotalsInput

DELIMITERS = ",;\t|"
_COUNTED_BYTES = 1 << 18
_PRINTED_BYTES = 1 << 22
_HEADER_LINES = 4 * grid.MAX_TITLE_ROWS


def read_delimited(reading: Reading, file: Text) -> OpenedFile:
    delimiter, header = _find_header(reading, lambda: _lines(file))
    opened = None
    # The lines within a quoted value are checked for being records of this width.
    width = 0 if reading.options.multiline_cells else len(header.cells)
    may_have_panels = (
        isinstance(reading.options, TotalsInput) and file.path.stat().st_size < _PRINTED_BYTES
    )
    if header.row == 1 and not (reading.options.rows or reading.options.comment or may_have_panels):
        with suppress(duckdb.InvalidInputException):
            opened = grid.parse(reading, file, delimiter, header)
    if opened and not _has_every_record(reading, file, delimiter, width, opened):
        opened = None
    if not opened:
        checked = grid.chosen_rows(reading, _records(reading, file, delimiter, width))
        opened = grid.read_rows(reading, header, checked)
    opened.how |= {"format": "csv", "delimiter": delimiter}
    opened.first_lines = list(islice(_lines(file), _HEADER_LINES))
    return opened


def has_same_header(reading: Reading, opened: OpenedFile) -> bool:
    """Whether the columns that `reading` names would lead to the header that `opened` has."""

    def kept_lines() -> Iterator[str]:
        yield from opened.first_lines
        if len(opened.first_lines) == _HEADER_LINES:
            raise EOFError  # The search goes on into lines that were not kept.

    try:
        delimiter, header = _find_header(reading, kept_lines)
    except EOFError:
        return False
    found = delimiter, header.row, header.cells
    return found == (opened.how["delimiter"], opened.how["header_row"], opened.headings)


def _find_header(reading: Reading, lines: Callable[[], Iterator[str]]) -> tuple[str, Header]:
    """The delimiter that gives the best header, and that header."""
    headers = {}
    for delimiter in reading.options.delimiter or DELIMITERS:
        rows = grid.chosen_rows(reading, _rough_rows(lines(), delimiter))
        if header := grid.find_header(reading, rows):
            headers[delimiter] = header
    if not headers:
        raise grid.no_table(reading)
    return max(headers.items(), key=lambda item: item[1].score)


def _has_every_record(
    reading: Reading, file: Text, delimiter: str, width: int, opened: OpenedFile
) -> bool:
    """Whether DuckDB gave a row for each line or, where values span lines, for each record."""
    rows = reading.db.sql(f"select count(*) from {opened.relation}").fetchall()[0][0]
    return rows + 1 == _filled_lines(file) or rows + 1 == sum(
        map(bool, _records(reading, file, delimiter, width))
    )


def _filled_lines(file: Text) -> int:
    lines, follows_end = 0, True
    with file.path.open("rb") as stream:
        while chunk := stream.read(_COUNTED_BYTES):
            signs = np.frombuffer(chunk, np.uint8)
            is_end = (signs == ord("\n")) | (signs == ord("\r"))
            lines += int(np.count_nonzero(is_end[:-1] > is_end[1:]) + (follows_end > is_end[0]))
            follows_end = is_end[-1]
    return lines


def _reader(lines: Iterator[str], delimiter: str, strict: bool) -> Any:
    csv.field_size_limit(max(csv.field_size_limit(), grid.MAX_LINE))
    return csv.reader(lines, delimiter=delimiter, strict=strict, skipinitialspace=True)


def _rough_rows(lines: Iterator[str], delimiter: str) -> Iterator[list[str]]:
    """The rows as far as they can be read: the delimiter may be the wrong one."""
    with suppress(csv.Error):
        yield from _reader(lines, delimiter, strict=False)


def _records(reading: Reading, file: Text, delimiter: str, width: int) -> Iterator[list[str]]:
    lines, taken = _lines(file), list[str]()
    may_have_notes = not reading.layout.is_records
    reader = _reader(_noting(lines, taken) if may_have_notes else lines, delimiter, strict=True)
    last = 0
    while True:
        try:
            for cells in reader:
                if reader.line_num > last + 1 and _swallows_records(cells, delimiter, width):
                    raise CensusError(
                        f'line {last + 1:,} opens a quote (") that closes only in line '
                        f"{reader.line_num:,}, so {reader.line_num - last:,} lines that look like "
                        "records would be read as one. Remove or double the two quotes. If it is "
                        f"one value, set {reading.setting('multiline_cells')} to true."
                    )
                last = reader.line_num
                yield cells
            return
        except csv.Error:
            broken = [taken.pop() for _ in range(min(len(taken), reader.line_num - last))][::-1]
            if not broken or any(_has_figure(line, delimiter) for line in broken):
                raise CensusError(
                    f'line {last + 1:,} opens a quote (") that does not close at the end of a '
                    "value. Close it, and double any quote inside a value."
                ) from None
            # A title or a footnote, whose quotes were not doubled.
            last = reader.line_num
            yield [" ".join("".join(broken).replace(delimiter, " ").replace('"', "").split())]


def _noting(lines: Iterator[str], taken: list[str]) -> Iterator[str]:
    for line in lines:
        taken.append(line)
        yield line


def _has_figure(line: str, delimiter: str) -> bool:
    """Whether a cell after the first is a number. One after a comma in prose has a space before."""
    _, *cells = line.rstrip(f"{delimiter} \r\n").split(delimiter)
    bare = [*cells, *(cell.strip() for cell in cells[-1:])]
    return any(
        re.fullmatch(r'"[-\d][^"]{0,20}"|"?-?\d[\d.,%\s]*( [a-z]+)?|-', cell) for cell in bare
    )


def _swallows_records(cells: list[str], delimiter: str, width: int) -> bool:
    """Whether most lines of a record that spans several would each be a whole record."""
    spanning = (cell if "\n" in cell or "\r" in cell else "x" for cell in cells)
    lines = [line for line in re.split("[\r\n]", delimiter.join(spanning)) if line.strip()]
    whole = sum(line.count(delimiter) == width - 1 for line in lines)
    return width > 1 and whole > max(1, len(lines) / 2)


def _lines(file: Text) -> Iterator[str]:
    with file.open() as stream:
        while line := stream.readline(grid.MAX_LINE):
            if len(line) == grid.MAX_LINE:
                raise CensusError("it has a line of over 2 MB, so it is no table. Export it again.")
            yield line
