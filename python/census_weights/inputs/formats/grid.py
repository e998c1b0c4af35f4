"""Finds the table in rows of text: below its titles, above its footnotes, without empty rows."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from census_weights.common.errors import CensusError
from census_weights.common.sql import literal
from census_weights.inputs.context import (
    MAX_COLUMNS,
    Piece,
    Reading,
    exact_path,
    parquet_relation,
)
from census_weights.inputs.formats.encoding import Text
from census_weights.inputs.wide import sex_headings
from census_weights.inputs.words import fold, plain

MAX_LINE = 2_000_000
MAX_TITLE_ROWS = 100
MAX_FOOTNOTE_ROWS = 100
MAX_NOTE_CELLS = 6
_MARKED_NOTE = re.compile(
    r"(sources?|fuentes?|fontes?|not[ae]s?) ?\d?[:.]|([*#©†]+|\(?[\d*a-z][/)]) *[a-z]+ "
)

NumberedRows = Iterable[tuple[int, list[str]]]


@dataclass(frozen=True)
class Header:
    """A row as a candidate for the header. `score` is the expected headings it has, then all."""

    score: tuple[int, int]
    row: int
    cells: list[str]


def chosen_rows(reading: Reading, rows: Iterable[list[str]]) -> Iterator[tuple[int, list[str]]]:
    """The rows within the `rows` setting that are not empty, numbered as a spreadsheet would."""
    first, last = (reading.options.rows or "1-").split("-")
    within = islice(enumerate(rows, 1), int(first) - 1, int(last) if last else None)
    return ((number, cells) for number, cells in within if any(map(str.strip, cells)))


def find_header(reading: Reading, rows: NumberedRows) -> Header | None:
    sources = reading.options.columns.values()
    names = [name for source in sources for name in source.column or []]
    names += [name for field in reading.layout.fields for name in (field.name, *field.aliases)]
    expected = set(map(fold, names))
    best = None
    for number, cells in islice(rows, MAX_TITLE_ROWS):
        filled = [cell for cell in cells[:MAX_COLUMNS] if cell.strip()]
        hits = len(expected & {fold(cell) for cell in filled if len(cell) < 200})
        if "population" in reading.layout.names:
            hits += len(sex_headings(reading, filled))
        if best is None or (hits, len(filled)) > best.score:
            best = Header((hits, len(filled)), number, cells)
        if hits > 2:
            break
    return best


def no_table(reading: Reading) -> CensusError:
    if reading.options.rows:
        return CensusError(
            f"rows {reading.options.rows} are empty. Correct {reading.setting('rows')}."
        )
    return CensusError("it is empty. Export it again, with a header row.")


def read_rows(reading: Reading, header: Header, rows: NumberedRows) -> Piece:
    """Evens out rows of any length, and hands them to `parse`."""
    width, short = len(header.cells), []
    even = reading.scratch_file(".csv")
    with even.open("w", encoding="utf-8", newline="") as out:
        writer = csv.writer(out)
        writer.writerow(header.cells)
        for number, cells in rows:
            if number <= header.row:
                continue
            if len(cells) != width:
                if cells[0].startswith("#"):
                    continue
                if _is_note(cells):
                    cells = [" ".join(cells)]
                elif any(map(str.strip, cells[width:])):
                    raise CensusError(
                        f"row {number:,} has {len(cells)} cells and the header (row {header.row}) "
                        f"has {width}. Put quotes around values that hold the separator, or name "
                        f"the table's rows in {reading.setting('rows')}."
                    )
                elif len(cells) < width and not reading.spellings.knows("total", cells[0]):
                    short.append(number)
                cells = cells[:width] + [""] * (width - len(cells))
            writer.writerow(cells)
    if short:
        reading.warn(
            f"{len(short):,} rows have fewer cells than the header, first row {short[0]:,}. Their "
            "last columns were read as empty; check that the file was not cut short."
        )
    piece = parse(reading, Text(even), ",", header)
    even.unlink()
    return piece


def parse(reading: Reading, file: Text, delimiter: str, header: Header) -> Piece:
    """Parses regular CSV, whose first line is `header`, once, into a Parquet file of text."""
    if len(header.cells) > MAX_COLUMNS:
        raise CensusError(f"it has over {MAX_COLUMNS:,} columns. Export fewer.")
    names = [f"c{position}" for position in range(len(header.cells))]
    types = ", ".join(f"{name}: 'varchar'" for name in names)
    is_empty = f"case when trim(c0) <> '' then false else trim(concat({', '.join(names)})) = '' end"
    is_header = " and ".join(
        f"coalesce({name}, '') = {literal(cell)}"
        for name, cell in zip(names[:20], header.cells, strict=False)
    )
    target = reading.scratch_file(".parquet")
    reading.db.execute(f"""
        copy (
            from read_csv(
                {exact_path(file.path)}, columns = {{{types}}}, delim = {literal(delimiter)},
                quote = '"', escape = '"', header = true, auto_detect = false,
                encoding = {literal(file.encoding)}, compression = 'none',
                hive_partitioning = false, max_line_size = {MAX_LINE},
                buffer_size = {4 * MAX_LINE}
            )
            where not ({is_empty} or ({is_header}))
        ) to {literal(target)} (row_group_size 30720, write_bloom_filter false)""")
    relation = parquet_relation(target)
    rows = reading.db.sql(f"select count(*) from {relation}").fetchall()[0][0]
    below = _rows_below_table(reading, relation, rows)
    return Piece(
        relation,
        header.cells,
        is_text=True,
        condition=f"file_row_number < {rows - below}" if below else "true",
        how={"header_row": header.row, "footer_rows": below},
    )


def _rows_below_table(reading: Reading, relation: str, rows: int) -> int:
    """How many of the last rows are footnotes or, under records, a total."""
    tail = reading.db.sql(
        f"from {relation} where file_row_number >= {rows - MAX_FOOTNOTE_ROWS} "
        "order by file_row_number desc"
    )
    below = 0
    for row in tail.fetchall():
        filled = [cell for cell in row if cell and cell.strip()]
        is_total = reading.layout.is_records and any(
            reading.spellings.knows("total", cell) for cell in filled[:1]
        )
        if filled and not (is_total or _is_note(filled)):
            break
        below += 1
    return below


def _is_note(cells: list[str]) -> bool:
    """Prose in one cell; or a marked note, which its commas may have split into a few."""
    first, *others = (plain(cell) for cell in cells if cell.strip())
    if others:
        return len(others) < MAX_NOTE_CELLS and bool(_MARKED_NOTE.match(first))
    is_prose = len(first.split()) > 3 or not any(map(str.isalnum, first))
    return is_prose or bool(_MARKED_NOTE.match(first) or re.match(r"[*#(]|[a-z ]+: ", first))
