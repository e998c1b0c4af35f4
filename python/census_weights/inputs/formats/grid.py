"""Finds the table in rows of text, and accounts for the titles, footnotes and other rows."""

import csv
import re
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from census_weights.common.errors import CensusError
from census_weights.common.sql import literal
from census_weights.inputs.context import (
    MAX_COLUMNS,
    OpenedFile,
    Reading,
    exact_path,
    parquet_relation,
)
from census_weights.inputs.formats.cell_errors import without_errors
from census_weights.inputs.formats.encoding import Text
from census_weights.inputs.formats.header import Header, NumberedRow, best_header
from census_weights.inputs.formats.left_out import LeftOut, without_rows
from census_weights.inputs.formats.likeness import SAMPLE_ROWS, Records
from census_weights.inputs.population_tables.panels import chosen_panels
from census_weights.inputs.population_tables.unit_rows import unit_rows
from census_weights.inputs.wording.words import age_span, plain

MAX_LINE = 2_000_000
MAX_TITLE_ROWS = 100
MAX_ROWS_ABOVE = 3000
MAX_CAPTION_ROWS = 10
MAX_FOOTNOTE_ROWS = 100
MAX_NOTE_CELLS = 6
_NOTES = "sources?|fuentes?|fontes?|not[ae]s?"
_MARKED_NOTE = re.compile(rf"({_NOTES}) ?\d?[:.]|([*#©†]+|\(?[\d*a-z][/)]) *[a-z]+ ")
_START_OF_NOTES = re.compile(
    rf"({_NOTES}|footnotes?|quellen?|fussnoten?|champ|lecture|(symbol )?legend[ae]?|how to cite)"
    r" ?(\d?[:.]|$)|_{3,}|©"
)

NumberedRows = Iterable[NumberedRow]


def _row_range(reading: Reading) -> tuple[int, int | None]:
    first, last = (reading.options.rows or "1-").split("-")
    return int(first), int(last) if last else None


def chosen_rows(reading: Reading, rows: Iterable[list[str]]) -> Iterator[NumberedRow]:
    """The rows that are not empty, up to the end of `rows`, numbered as a spreadsheet would.

    Those above `rows` are among them, because several blocks may share one header.
    """
    within = islice(enumerate(rows, 1), _row_range(reading)[1])
    return ((number, cells) for number, cells in within if any(map(str.strip, cells)))


def find_header(reading: Reading, rows: NumberedRows) -> Header | None:
    """The header at the top of the table or, if `rows` leaves it out, the nearest above."""
    first, _ = _row_range(reading)
    above: list[NumberedRow] = []
    nearest: deque[NumberedRow] = deque(maxlen=MAX_ROWS_ABOVE)
    within: list[NumberedRow] = []
    for row in rows:
        if row[0] >= first:
            within.append(row)
        else:
            (above if len(above) < MAX_TITLE_ROWS else nearest).append(row)
        if len(within) == MAX_TITLE_ROWS:
            break
    own = best_header(reading, within)
    shared = best_header(reading, [*above, *nearest], is_above=True) if within else None
    if own is None or shared is None:
        return own or shared
    is_of_ages = any(age_span(cell) for cell in own.cells[:1])
    return shared if shared.score[0] + (is_of_ages and shared.score[0] > 0) > own.score[0] else own


def no_table(reading: Reading) -> CensusError:
    if reading.options.rows:
        return CensusError(
            f"rows {reading.options.rows} are empty. Correct {reading.setting('rows')}."
        )
    return CensusError("it is empty. Export it again, with a header row.")


def read_rows(reading: Reading, header: Header, rows: NumberedRows) -> OpenedFile:
    """Evens out rows of any length, and hands them to `parse`."""
    first, _ = _row_range(reading)
    panels = chosen_panels(reading, header, rows, first)
    header, rows = panels.header, panels.rows
    titles: deque[list[str]] = deque(maxlen=MAX_CAPTION_ROWS)
    width, written = len(header.cells), 0
    top = header.printed[0][0] if header.printed else header.row
    header_rows = [_filled(cells) for _, cells in header.printed if len(header.printed) > 1]
    skipped: dict[str, list[NumberedRow]] = defaultdict(list)
    short: list[tuple[int, int]] = []
    sample: list[list[str]] = []
    split_notes: list[NumberedRow] = []
    regular_marked = 0
    even = reading.scratch_file(".csv")
    with even.open("w", encoding="utf-8", newline="") as out:
        writer = csv.writer(out)
        writer.writerow(header.cells)
        for number, cells in rows:
            if number <= header.row or number < first:
                if number < top:
                    titles.append(_filled(cells))
                if first <= number < top:
                    skipped["title row"].append((number, cells))
                continue
            if header_rows and _filled(cells) in header_rows:
                skipped["repeated header row"].append((number, cells))
                continue
            if _is_declared_comment(reading, cells) or (len(cells) != width and _is_marked(cells)):
                skipped["comment"].append((number, cells))
                continue
            if len(cells) == width:
                regular_marked += _is_marked(cells)
                if len(sample) < SAMPLE_ROWS:
                    sample.append(cells)
            else:
                if _is_note(cells):
                    split_notes.append((number, cells))
                    cells = [" ".join(cells)]
                elif any(map(str.strip, cells[width:])):
                    raise _uneven(reading, header, number, cells)
                elif len(cells) < width and not _stands_alone(reading, cells):
                    short.append((written, number))
                cells = cells[:width] + [""] * (width - len(cells))
            writer.writerow(cells)
            written += 1
    records = Records(sample)
    for number, cells in split_notes if reading.layout.is_records else ():
        if records.resemble(cells):
            raise _uneven(reading, header, number, cells)
    _check_titles(reading, top, _lost(reading, records, skipped["title row"]))
    _check_comments(reading, header, _lost(reading, records, skipped["comment"]), regular_marked)
    left_out = LeftOut()
    for kind, found in skipped.items():
        left_out.add(kind, len(found), (f"row {n}: {' '.join(_filled(c))}" for n, c in found))
    left_out.add("other panel", len(panels.others), panels.others)
    if reading.options.rows:
        left_out.note(f"all outside rows {reading.options.rows}")
    opened = parse(reading, Text(even), ",", header, left_out)
    even.unlink()
    if not reading.layout.is_records:
        opened.titles = [*_captions(titles), *panels.titles]
    if cut := [number for index, number in short if index < written - opened.how["footer_rows"]]:
        reading.warn(
            f"{len(cut):,} rows have fewer cells than the header, first row {cut[0]:,}. Their "
            "last columns were read as empty; check that the file was not cut short."
        )
    return opened


def _filled(cells: Iterable[str | None]) -> list[str]:
    return [cell.strip() for cell in cells if cell and cell.strip()]


def _captions(above: Iterable[list[str]]) -> list[str]:
    """The rows between the header and whatever figures stand further up."""
    own = takewhile(lambda cells: not _has_figure(cells), reversed(list(above)))
    return [cell for cells in own for cell in cells]


def _has_figure(filled: list[str]) -> bool:
    return any(re.fullmatch(r"[-\d.,'’\s]+( [a-z]+)?", cell) for cell in filled[1:])


def _stands_alone(reading: Reading, cells: list[str]) -> bool:
    """A total, or the heading of a section, needs no cells beyond its own."""
    is_section = reading.layout.has_totals and len(cells) == 1 and cells[0][:1].isalpha()
    return is_section or reading.spellings.knows("total", cells[0])


def _is_marked(cells: list[str]) -> bool:
    return cells[0].startswith("#")


def _is_declared_comment(reading: Reading, cells: list[str]) -> bool:
    mark = reading.options.comment
    return mark is not None and cells[0].lstrip().startswith(mark)


def _uneven(reading: Reading, header: Header, number: int, cells: list[str]) -> CensusError:
    return CensusError(
        f"row {number:,} has {len(cells)} cells and the header (row {header.row}) has "
        f"{len(header.cells)}. Put quotes around values that hold the separator, or name the "
        f"table's rows in {reading.setting('rows')}."
    )


def _lost(reading: Reading, records: Records, skipped: list[NumberedRow]) -> list[int]:
    """The rows that look like data, and that census.yml does not say are something else."""
    return [
        number
        for number, cells in skipped
        if not _is_declared_comment(reading, cells) and records.resemble(cells)
    ]


def _rows_like_data(numbers: list[int]) -> str:
    if len(numbers) == 1:
        return f"row {numbers[0]:,} looks like data"
    return f"{len(numbers):,} rows look like data, first row {numbers[0]:,},"


def _check_titles(reading: Reading, top: int, lost: list[int]) -> None:
    if lost:
        raise CensusError(
            f"{_rows_like_data(lost)} and would not be read: the header is below, in row {top}. "
            f"Move data under the header. If what is above it is no part of this table, set "
            f"{reading.setting('rows')} to {top}-{_row_range(reading)[1] or ''}."
        )


def _check_comments(reading: Reading, header: Header, lost: list[int], regular: int) -> None:
    if lost:
        also = f", which leaves out {regular:,} more that have the right length" * bool(regular)
        raise CensusError(
            f"{_rows_like_data(lost)} and would not be read: a row that begins with # and does "
            f"not have the header's {len(header.cells)} cells may be a comment. Mend such rows if "
            f"they are data. If no row that begins with # is, set {reading.setting('comment')} to "
            f'"#"{also}.'
        )


def parse(
    reading: Reading, file: Text, delimiter: str, header: Header, left_out: LeftOut | None = None
) -> OpenedFile:
    """Parses regular CSV, whose first line is `header`, once, into a Parquet file of text."""
    if len(header.cells) > MAX_COLUMNS:
        raise CensusError(f"it has over {MAX_COLUMNS:,} columns. Export fewer.")
    types = ", ".join(f"c{position}: 'varchar'" for position in range(len(header.cells)))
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
        ) to {literal(target)} (row_group_size 30720, write_bloom_filter false)""")
    left_out = left_out or LeftOut()
    relation = parquet_relation(without_errors(reading, file, target, header.cells))
    empty, repeated = _empty_and_header_rows(reading, relation, header)
    left_out.add("empty row", len(empty))
    left_out.add("repeated header row", len(repeated))
    units, unit_lines = unit_rows(reading, relation)
    for row in unit_lines.values():
        left_out.add("row of units", 1, [" ".join(dict.fromkeys(_filled(row)))])
    conditions = without_rows(reading, [*empty, *repeated, *unit_lines])
    footer = _rows_below_table(reading, relation, conditions)
    left_out.add("footer row", len(footer), (" ".join(_filled(cells)) for _, cells in footer))
    conditions += [f"file_row_number < {number}" for number, _ in footer[:1]]
    return OpenedFile(
        relation,
        header.cells,
        is_text=True,
        units=units,
        condition=" and ".join(conditions) or "true",
        how={"header_row": header.row, "footer_rows": len(footer), "left_out": left_out.text},
    )


def _empty_and_header_rows(
    reading: Reading, relation: str, header: Header
) -> tuple[list[int], list[int]]:
    names = [f"c{position}" for position in range(len(header.cells))]
    # The first column alone rules them out in most files.
    may_be = f"coalesce(trim(c0), '') in ('', {literal(header.cells[0].strip(' '))})"
    if not reading.db.sql(f"select 1 from {relation} where {may_be} limit 1").fetchall():
        return [], []
    is_empty = f"trim(concat({', '.join(names)})) = ''"
    is_header = " and ".join(
        f"coalesce({name}, '') = {literal(cell)}"
        for name, cell in zip(names[:20], header.cells, strict=False)
    )
    found = reading.db.sql(f"""
        select file_row_number, {is_empty} from {relation}
        where case when {may_be} then {is_empty} or ({is_header}) else false end""").fetchall()
    return [row for row, empty in found if empty], [row for row, empty in found if not empty]


def _rows_below_table(reading: Reading, relation: str, conditions: list[str]) -> list[NumberedRow]:
    """The last rows that are footnotes or, under records, a total."""
    kept = f"{relation} where {' and '.join(conditions) or 'true'}"
    last = reading.db.sql(f"select max(file_row_number) from {kept}").fetchall()[0][0] or 0
    found = reading.db.sql(f"""
        select file_row_number, * from {kept} and file_row_number > {last - 2 * MAX_FOOTNOTE_ROWS}
        order by 1 desc limit {MAX_FOOTNOTE_ROWS}""")
    last_rows = found.fetchall()
    tail = [(number, _filled(cells)) for number, *cells in last_rows]
    below = 0
    if reading.layout.has_totals:
        # Under `Source:` or `Notes` a line may have any shape, as long as it has no figure.
        for count, (_, filled) in enumerate(tail, 1):
            if _has_figure(filled):
                break
            if filled and _START_OF_NOTES.match(plain(filled[0])):
                below = count
    for _, filled in tail[below:]:
        is_total = reading.layout.is_records and any(
            reading.spellings.knows("total", cell) for cell in filled[:1]
        )
        # An age with no figure is a row that lacks it, however many words the age has.
        if filled and (age_span(filled[0]) or not (is_total or _is_note(filled))):
            break
        below += 1
    if reading.layout.is_records and any(len(filled) > 1 for _, filled in tail[:below]):
        # A record may begin as a note does: `*San Jose`.
        above = f"from {kept} and file_row_number < {tail[below - 1][0]} limit {SAMPLE_ROWS}"
        records = Records(reading.db.sql(above).fetchall())
        for count, (_, filled) in enumerate(tail[:below]):
            if len(filled) > 1 and _is_note(filled) and records.resemble(last_rows[count][1:]):
                return tail[:count][::-1]
    return tail[:below][::-1]


def _is_note(cells: list[str]) -> bool:
    """Prose in one cell; or a marked note, which its commas may have split into a few."""
    first, *others = (plain(cell) for cell in cells if cell.strip())
    if others:
        return len(others) < MAX_NOTE_CELLS and bool(_MARKED_NOTE.match(first))
    is_prose = len(first.split()) > 3 or not any(map(str.isalnum, first))
    return is_prose or bool(_MARKED_NOTE.match(first) or re.match(r"[*#(]|[a-z ]+: ", first))
