"""The tables that a folder holds, opened to be looked at."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.paths import BUILD_OUTPUTS
from census_weights.inputs.catalogue import FLAT, TABLES, Layout
from census_weights.inputs.context import Column, Reading, Table
from census_weights.inputs.drafting import names
from census_weights.inputs.drafting.draft import Draft
from census_weights.inputs.files import locating
from census_weights.inputs.files.opening import open_files
from census_weights.inputs.formats.dictionary import dictionary_beside, read_dictionary
from census_weights.inputs.formats.record_layout import Record
from census_weights.inputs.journal import Journal
from census_weights.inputs.mapping import cells
from census_weights.inputs.mapping.codes import Codebook
from census_weights.inputs.mapping.labels import agreed_labels
from census_weights.inputs.wording.words import Spellings, fold, installed_spellings
from census_weights.settings.inputs import BLANKS, Input, TotalsInput

MOST_VALUES = 500
MOST_SOURCES = 50
# A published table is small, and is opened again as one.
MOST_TABLE_BYTES = 20_000_000


@dataclass
class Source:
    """One table: a file, a folder of files that stack, or one record type of a file."""

    path: str
    files: list[Path]
    reading: Reading
    table: Table
    record: Record | None = None
    role: str = ""
    _values: dict[str, dict[str, int]] = field(default_factory=dict)

    @property
    def columns(self) -> list[Column]:
        return self.table.columns

    @property
    def keys(self) -> list[str]:
        """Its dictionary's keys of the household, if its rows are persons."""
        if self.record is None:
            return []
        has_own_level = self.record.keys_above and not self.record.repeats
        return list(self.record.keys_above) if has_own_level else [k.name for k in self.record.keys]

    @cached_property
    def rows(self) -> int:
        return int(self.ask("count(*)"))

    def ask(self, aggregate: str, rows: str = "") -> Any:
        query = f"select {aggregate} from {rows or self.table.sql}"
        return self.reading.db.sql(query).fetchall()[0][0]

    def column(self, heading: str) -> Column | None:
        return next((c for c in self.columns if fold(c.heading) == fold(heading)), None)

    def same_columns(self, others: Sequence[Column]) -> list[Column] | None:
        """Its columns with the headings of another table's; None if it lacks any."""
        same = [column for other in others if (column := self.column(other.heading))]
        return same if len(same) == len(others) else None

    def is_named(self, name: str) -> bool:
        """Whether a build would take it for this input without being told."""
        return "/" not in self.path and locating.is_named_after(self.path, name)

    def named(self, standard: str) -> list[Column]:
        """The columns whose heading or label is a usual one for `standard`, the likeliest first."""
        if own := self.column(standard):
            return [own]
        ranked = []
        for position, column in enumerate(self.columns):
            texts = [column.heading, *(stored.label or "" for stored in column.stored[:1])]
            ranks = [rank for text in texts if (rank := names.rank(standard, text)) is not None]
            ranked += [(min(ranks), position)] if ranks else []
        return [self.columns[position] for _, position in sorted(ranked)]

    def values(self, column: Column) -> dict[str, int]:
        """The rows with each value that is not blank, the commonest first; none if too many."""
        if column.sql not in self._values:
            found = self.reading.db.sql(f"""
                select regexp_replace(trim(v::varchar), '[.]0$', ''), n from (
                    select {column.sql} as v, count(*) as n from {self.table.sql} group by v
                    limit {MOST_VALUES + 1}
                ) order by n desc, v""").fetchall()
            counts: dict[str, int] = {}
            for value, rows in found if len(found) <= MOST_VALUES else ():
                if value and value not in BLANKS:
                    counts[value] = counts.get(value, 0) + rows
            self._values[column.sql] = counts
        return self._values[column.sql]

    def texts(self, column: Column) -> dict[str, str]:
        """Each value's label or, where it has none, itself."""
        labels = Codebook(agreed_labels(column)[0].items())
        return {value: labels.get(value) or value for value in self.values(column)}

    def groups(self, key: Sequence[Column], *further: str) -> int:
        """How many combinations of `key` and the SQL `further` occur where `key` is not blank."""
        given = " and ".join(f"{cell(column)} is not null" for column in key)
        items = ", ".join([*(column.sql for column in key), *further])
        return int(
            self.ask("count(*)", f"(select distinct {items} from {self.table.sql} where {given})")
        )

    def determines(self, key: Sequence[Column], sql: str) -> bool:
        """Whether rows with the same `key` always agree on `sql`."""
        return self.groups(key) == self.groups(key, sql)

    def as_published(self) -> "Source":
        """It, read with the titles and headers that a population table may have."""
        is_small = sum(file.stat().st_size for file in self.files) < MOST_TABLE_BYTES
        if is_small and not self.reading.options.dictionary:
            reading = _fresh(self.reading, TABLES["benchmarks"], TotalsInput())
            if table := open_files(reading, self.files):
                return Source(self.path, self.files, reading, table)
        return self


def cell(column: Column) -> str:
    """The column as text, and null where it is blank."""
    return cells.without(f"{column.sql}::varchar", ["", *BLANKS])


def find_sources(db: DuckDBPyConnection, root: Path, scratch: Path, draft: Draft) -> list[Source]:
    """Every table under `root`. A file that cannot be read becomes a note of the draft."""
    spellings = Spellings(installed_spellings())
    start = Reading(db, root, scratch, spellings, Journal(), FLAT, Input())
    return list(_sources_in(start, root, draft))


def _sources_in(start: Reading, folder: Path, draft: Draft) -> Iterator[Source]:
    entries = [
        entry
        for entry in sorted(folder.iterdir())
        if entry.name not in (*BUILD_OUTPUTS, "truth") and not locating.is_litter(entry.name)
    ]
    for entry in entries[:MOST_SOURCES]:
        if entry.is_dir():
            yield from _sources_of_folder(start, entry, draft)
        elif locating.may_hold_rows(entry):
            yield from _opened(start, entry, [entry], draft)


def _sources_of_folder(start: Reading, folder: Path, draft: Draft) -> Iterator[Source]:
    """One table if its files have much the same columns, and otherwise a table for each."""
    with suppress(CensusError):
        files = locating.find_files(start.root, "", locating.label(start.root, folder))
        stacks = list(_opened(start, folder, files, Draft()))
        if stacks and all(_stacks_well(source) for source in stacks):
            yield from stacks
        else:
            yield from _sources_in(start, folder, draft)


def _stacks_well(source: Source) -> bool:
    shared = [column for column in source.columns if len(column.stored) == len(source.files)]
    return len(shared) >= 0.8 * len(source.columns)


def _opened(start: Reading, place: Path, files: list[Path], draft: Draft) -> Iterator[Source]:
    path = locating.label(start.root, place)
    try:
        ways = list(_ways_to_read(start.root, files[0]))
    except CensusError as error:
        draft.notes.append(f"{path}: {error}")
        return
    for options, record in ways:
        reading = _fresh(start, FLAT, options)
        table = open_files(reading, files)
        if table is None and not options.dictionary:
            as_table = _fresh(start, TABLES["benchmarks"], TotalsInput())
            table = open_files(as_table, files)
        if table:
            yield Source(path, files, reading, table, record)
        else:
            draft.notes += [row["message"] for row in reading.journal.messages() if row["blocks"]]


def _ways_to_read(root: Path, file: Path) -> Iterator[tuple[Input, Record | None]]:
    """The settings for each record type of a fixed-width file."""
    stem = file.name.split(".")[0]
    beside = [d for d in dictionary_beside(file) if ".dat" in file.name.lower() or d.stem == stem]
    if not beside:
        yield Input(), None
        return
    records = read_dictionary(beside[0]).records
    for record in records:
        name = record.name if len(records) > 1 else None
        options = Input(dictionary=locating.label(root, beside[0]), record=name)
        yield options, record


def _fresh(reading: Reading, layout: Layout, options: Input) -> Reading:
    return replace(reading, journal=Journal(), layout=layout, options=options)
