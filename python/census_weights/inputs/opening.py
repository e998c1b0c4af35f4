"""Makes one table of an input's files, whatever their format."""

import re
from dataclasses import replace
from pathlib import Path

import duckdb

from census_weights.common.errors import CensusError, first_line
from census_weights.common.files import file_sha256
from census_weights.common.sql import identifier, literal
from census_weights.inputs import locating
from census_weights.inputs.context import MAX_COLUMNS, Column, Piece, Reading, Table
from census_weights.inputs.formats import read_file
from census_weights.inputs.words import fold

_UNNAMED = re.compile(r"|Unnamed: \d+|__index_level_\d+__")


def open_files(reading: Reading, files: list[Path]) -> Table | None:
    """The files stacked by heading; None, with the reasons reported, if any cannot be read."""
    stack = _Stack(reading)
    is_whole = True
    for file in files:
        reading.file = locating.label(reading.root, file)
        try:
            digest = file_sha256(file)
            piece = read_file(reading, file)
            piece.how |= {"sha256": digest, "bytes": file.stat().st_size}
            stack.add(piece, locating.partitions(reading.root, file))
            continue
        except CensusError as error:
            reading.report(str(error))
        except (PermissionError, FileNotFoundError) as error:
            reading.report(f"it cannot be opened ({error.strerror}). Make it readable.")
        except duckdb.InvalidInputException as error:
            reading.report(f"it is damaged ({first_line(error)}). Copy or export it again.")
        is_whole = False
    if len(files) > 1:
        reading.file = reading.options.path or reading.layout.name
    return stack.table() if is_whole else None


def open_relation(reading: Reading, relation: str) -> Table:
    """A model of the host project."""
    reading.file = relation.replace('"', "")
    stack = _Stack(reading)
    stack.add(Piece(relation, row_number="null", how={"format": "relation"}), {})
    return stack.table()


class _Stack:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.columns: dict[tuple[str, int], Column] = {}
        self.selects: list[str] = []

    def add(self, piece: Piece, partitions: dict[str, str | None]) -> None:
        rows = f"{piece.relation} where {piece.condition}"
        relation = self.reading.db.sql(f"from {rows}")
        if len(relation.columns) > MAX_COLUMNS:
            raise CensusError(f"it has over {MAX_COLUMNS:,} columns. Export fewer.")
        headings = [" ".join(name.split()) for name in piece.headings or relation.columns]
        cells = [
            (heading, identifier(name), piece.is_text)
            for heading, name in zip(headings, relation.columns, strict=True)
        ] + [
            (key, "null::varchar" if value is None else literal(value), True)
            for key, value in partitions.items()
            if fold(key) not in map(fold, headings)
        ]
        items = [f"{literal(self.reading.file)} as _file", f"({piece.row_number})::bigint as _row"]
        seen: list[str] = []
        for position, (heading, sql, is_text) in enumerate(cells):
            if _UNNAMED.fullmatch(heading):
                is_index = position == 0 or heading.startswith("__")
                if is_index and not _holds_words(relation, sql):
                    continue
                if not relation.aggregate(f"count({sql})").fetchall()[0][0]:
                    continue
                heading = f"column_{position + 1}"
            labels = piece.value_labels.get(heading, {})
            column = Column(heading, f"_c{len(self.columns)}", "VARCHAR", is_text, labels)
            column = self.columns.setdefault((fold(heading), seen.count(fold(heading))), column)
            seen.append(fold(heading))
            items.append(f"{sql} as {column.sql}")
        self.selects.append(f"select {', '.join(items)} from {rows}")
        count = relation.aggregate("count(*)").fetchall()[0][0]
        entry = {"input": self.reading.layout.name, "path": self.reading.file, "rows": count}
        self.reading.journal.files.append(entry | piece.how)

    def table(self) -> Table:
        sql = f"({' union all by name '.join(self.selects)})"
        relation = self.reading.db.sql(f"from {sql}")
        types = dict(zip(relation.columns, map(str, relation.types), strict=True))
        return Table(sql, [replace(c, sql_type=types[c.sql]) for c in self.columns.values()])


def _holds_words(relation: duckdb.DuckDBPyRelation, sql: str) -> bool:
    """An unnamed first column of row numbers is an index; one of labels is data."""
    is_word = f"not regexp_full_match(trim({sql}::varchar), '[0-9]*')"
    return bool(relation.filter(is_word).limit(1).fetchall())
