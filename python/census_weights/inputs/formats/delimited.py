"""CSV and its kin. A regular file goes straight to DuckDB; any other is evened out first."""

import csv
from collections.abc import Iterator
from contextlib import suppress

import duckdb

from census_weights.common.errors import CensusError
from census_weights.inputs.context import Piece, Reading
from census_weights.inputs.formats import grid
from census_weights.inputs.formats.encoding import Text

DELIMITERS = ",;\t|"


def read_delimited(reading: Reading, file: Text) -> Piece:
    def rows(delimiter: str, strict: bool) -> grid.NumberedRows:
        return grid.chosen_rows(reading, _split(file, delimiter, strict))

    headers = {
        delimiter: header
        for delimiter in reading.options.delimiter or DELIMITERS
        if (header := grid.find_header(reading, rows(delimiter, strict=False)))
    }
    if not headers:
        raise grid.no_table(reading)
    delimiter = max(headers, key=lambda sign: headers[sign].score)
    header, piece = headers[delimiter], None
    if header.row == 1 and not reading.options.rows:
        with suppress(duckdb.InvalidInputException):
            piece = grid.parse(reading, file, delimiter, header)
    piece = piece or grid.read_rows(reading, header, rows(delimiter, strict=True))
    piece.how |= {"format": "csv", "delimiter": delimiter}
    return piece


def _split(file: Text, delimiter: str, strict: bool) -> Iterator[list[str]]:
    """Without `strict`, it reads as far as it can: the delimiter may be the wrong one."""
    reader = csv.reader(_lines(file), delimiter=delimiter, strict=strict, skipinitialspace=True)
    last_whole = 0
    try:
        for cells in reader:
            last_whole = reader.line_num
            yield cells
    except csv.Error:
        if strict:
            raise CensusError(
                f'line {last_whole + 1:,} opens a quote (") that does not close at the end of a '
                "value. Close it, and double any quote inside a value."
            ) from None


def _lines(file: Text) -> Iterator[str]:
    with file.open() as stream:
        while line := stream.readline(grid.MAX_LINE):
            if len(line) == grid.MAX_LINE:
                raise CensusError("it has a line of over 2 MB, so it is no table. Export it again.")
            yield line
