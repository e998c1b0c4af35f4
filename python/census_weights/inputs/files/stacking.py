"""Stacks files by heading. Types, labels and missing codes are each file's own."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from duckdb import DuckDBPyRelation

from census_weights.common.errors import CensusError
from census_weights.common.phrases import listed
from census_weights.common.sql import identifier, literal
from census_weights.inputs.catalogue import MICRODATA
from census_weights.inputs.context import (
    MAX_COLUMNS,
    MISSING_CODE_SUFFIX,
    Column,
    OpenedFile,
    Reading,
    StoredColumn,
    Table,
)
from census_weights.inputs.mapping.columnwise import value_counts
from census_weights.inputs.mapping.missing import is_missing, is_number_type
from census_weights.inputs.wording.headings import lacks_only_ages
from census_weights.inputs.wording.words import fold

EXACT_BELOW = {"FLOAT": 2.0**24, "DOUBLE": 2.0**53}
_UNNAMED = re.compile(r"|Unnamed: \d+|__index_level_\d+__")


@dataclass(frozen=True)
class _FileColumn:
    heading: str
    sql: str
    sql_type: str
    is_text: bool
    stored: StoredColumn


@dataclass
class _File:
    name: str
    rows: str
    row_number: str
    count: int
    columns: dict[tuple[str, int], _FileColumn] = field(default_factory=dict)


class Stack:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.files: list[_File] = []

    def add(self, opened: OpenedFile, partitions: dict[str, str | None]) -> int:
        """Add the file that is being read, and return its number of rows."""
        name, rows = self.reading.file, f"{opened.relation} where {opened.condition}"
        relation = self.reading.db.sql(f"from {rows}")
        if len(relation.columns) > MAX_COLUMNS:
            raise CensusError(f"it has over {MAX_COLUMNS:,} columns. Export fewer.")
        columns = _named(self.reading, relation, self._own_columns(opened, relation))
        headings = {fold(column.heading) for column in columns}
        for key, value in partitions.items():
            if fold(key) not in headings:
                sql = "null::varchar" if value is None else literal(value)
                columns.append(_FileColumn(key, sql, "VARCHAR", True, StoredColumn(name)))
        file = _File(name, rows, opened.row_number, relation.count("*").fetchall()[0][0])
        seen: Counter[str] = Counter()
        for column in self._without_missing(opened, columns):
            folded = fold(column.heading)
            file.columns[folded, seen[folded]] = column
            seen[folded] += 1
        self.files.append(file)
        entry = {"input": self.reading.layout.name, "path": name, "rows": file.count}
        self.reading.journal.files.append(entry | opened.how)
        return file.count

    def _own_columns(self, opened: OpenedFile, relation: DuckDBPyRelation) -> list[_FileColumn]:
        columns = []
        headings = opened.headings or relation.columns
        units = opened.units or [""] * len(headings)
        described = zip(headings, relation.columns, relation.types, units, strict=True)
        for heading, name, kind, unit in described:
            stored = StoredColumn(
                self.reading.file,
                opened.column_labels.get(heading),
                opened.value_labels.get(heading, {}),
                tuple(opened.missing_codes.get(heading, ())),
                opened.exact_below.get(heading, EXACT_BELOW.get(str(kind))),
                captions=(heading, opened.column_labels.get(heading) or "", unit),
                titles=tuple(opened.titles),
            )
            columns.append(
                _FileColumn(heading, identifier(name), str(kind), opened.is_text, stored)
            )
        return columns

    def _without_missing(self, opened: OpenedFile, columns: list[_FileColumn]) -> list[_FileColumn]:
        """Codes that the file declares missing become null. Records keep them in a column aside."""
        tests = {}
        for position, column in enumerate(columns):
            ranges = opened.missing_ranges.get(column.heading, ())
            if test := is_missing(column.sql, column.sql_type, column.stored.missing_codes, ranges):
                tests[position] = test
        rows = f"(from {opened.relation} where {opened.condition})"
        cells = [f"case when {test} then {columns[p].sql} end" for p, test in tests.items()]
        found = {
            p: [code.removesuffix(".0" * (columns[p].sql_type in EXACT_BELOW)) for code in counts]
            for p, counts in zip(tests, value_counts(self.reading.db, rows, cells), strict=True)
        }
        layout, kept = self.reading.layout, []
        for position, column in enumerate(columns):
            column = replace(column, heading=" ".join(column.heading.split()))
            if not found.get(position):
                kept.append(column)
                continue
            declared = tuple(dict.fromkeys([*column.stored.missing_codes, *found[position]]))
            answers = f"case when not coalesce({tests[position]}, false) then {column.sql} end"
            stored = replace(column.stored, missing_codes=declared)
            kept.append(replace(column, sql=answers, stored=stored))
            if layout.name in MICRODATA:
                codes = f"case when {tests[position]} then {_as_text(column)} end"
                heading = column.heading + MISSING_CODE_SUFFIX
                kept.append(
                    _FileColumn(heading, codes, "VARCHAR", False, StoredColumn(stored.file))
                )
        return kept

    def table(self) -> Table:
        keys = list(dict.fromkeys(key for file in self.files for key in file.columns))
        columns, is_mixed = {}, {}
        for position, key in enumerate(keys):
            found = [file.columns[key] for file in self.files if key in file.columns]
            is_mixed[key] = len({_family(column.sql_type) for column in found}) > 1
            is_text = is_mixed[key] or any(column.is_text for column in found)
            stored = tuple(column.stored for column in found)
            columns[key] = Column(found[0].heading, f"_c{position}", "VARCHAR", is_text, stored)
        selects = []
        for file in self.files:
            items = [f"{literal(file.name)} as _file", f"({file.row_number})::bigint as _row"]
            items += [
                f"{_as_text(column) if is_mixed[key] else column.sql} as {columns[key].sql}"
                for key, column in file.columns.items()
            ]
            selects.append(f"select {', '.join(items)} from {file.rows}")
            self._warn_of_absent(
                file, [c.heading for k, c in columns.items() if k not in file.columns]
            )
        sql = f"({' union all by name '.join(selects)})"
        relation = self.reading.db.sql(f"from {sql}")
        types = dict(zip(relation.columns, map(str, relation.types), strict=True))
        return Table(sql, [replace(c, sql_type=types[c.sql]) for c in columns.values()])

    def _warn_of_absent(self, file: _File, headings: list[str]) -> None:
        absent = [f"`{name}`" for name in headings if not name.endswith(MISSING_CODE_SUFFIX)]
        if absent and file.count:
            replace(self.reading, file=file.name).warn(
                f"it lacks {listed(absent)}, which other files of this input have, so its "
                f"{file.count:,} rows are empty there. If it has another name for a column, use "
                "one name in all files."
            )


def _named(
    reading: Reading, relation: DuckDBPyRelation, columns: list[_FileColumn]
) -> list[_FileColumn]:
    """A column without a heading is named by position, unless it is empty or a row index.

    So is one that census.yml picks by its position.
    """
    sources = reading.options.columns.values()
    wanted = {fold(name) for source in sources for name in source.column or []}
    headings = Counter(fold(column.heading) for column in columns)
    named = []
    for position, column in enumerate(columns):
        heading = f"column_{position + 1}"
        is_picked = fold(heading) in wanted and fold(heading) not in headings
        if not _UNNAMED.fullmatch(column.heading.strip()):
            is_alone = headings[fold(column.heading)] == 1
            if not is_picked or (is_alone and reading.layout.passes_through):
                named.append(column)
            if is_picked:
                named.append(replace(column, heading=heading))
            continue
        is_index = (position == 0 or column.heading.startswith("__")) and not is_picked
        others = (other.heading for other in columns if other is not column)
        if is_index and not (
            _holds_words(relation, column.sql) or lacks_only_ages(reading, others)
        ):
            continue
        if relation.aggregate(f"count({column.sql})").fetchall()[0][0]:
            named.append(replace(column, heading=heading))
    return named


def _holds_words(relation: DuckDBPyRelation, sql: str) -> bool:
    """An unnamed first column of row numbers is an index; one of labels is data."""
    is_word = f"not regexp_full_match(trim({sql}::varchar), '[0-9]*')"
    return bool(relation.filter(is_word).limit(1).fetchall())


def code_text(code: object) -> str:
    """A stored code as text: `9` for 9.0."""
    return str(int(code)) if isinstance(code, float) and code.is_integer() else str(code)


def _family(sql_type: str) -> str:
    """Types of one family stack without loss."""
    if is_number_type(sql_type):
        return "float" if sql_type == "FLOAT" else "number"
    if sql_type.startswith(("DATE", "TIMESTAMP")):
        return "time"
    return "VARCHAR" if sql_type.startswith("ENUM") else sql_type


def _as_text(column: _FileColumn) -> str:
    """A typed number as text that reads back the same: 7 for 7.0, and 1.2340 for 1.234."""
    text = f"{column.sql}::varchar"
    if not is_number_type(column.sql_type) or "INT" in column.sql_type:
        return text
    text = f"regexp_replace({text}, '[.]0+$', '')"
    return rf"regexp_replace({text}, '^(-?[1-9][0-9]{{0,2}}[.][0-9]{{3}})$', '\1' || '0')"
