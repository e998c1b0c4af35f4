"""What the steps of reading an input share."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from uuid import uuid4

from duckdb import DuckDBPyConnection

from census_weights.common.sql import literal
from census_weights.inputs.catalogue import Layout
from census_weights.inputs.journal import Finding, Journal
from census_weights.inputs.wording.words import Spellings
from census_weights.settings.inputs import Input

SCHEMA = "census_input"
MAX_COLUMNS = 5000
# Ends the name of the column that keeps the codes which a file declares missing.
MISSING_CODE_SUFFIX = "_missing_code"


@dataclass
class Reading:
    """One input, or one block of it, while it is being read."""

    db: DuckDBPyConnection
    root: Path
    scratch: Path
    spellings: Spellings
    journal: Journal
    layout: Layout
    options: Input
    file: str = ""
    kept: Path | None = None
    """Where its parsed files outlast this reading, if they should."""
    persons: Input | None = None
    """While the households are read: the settings of their members, who may share their file."""

    def setting(self, key: str) -> str:
        return f"`{self.layout.setting}.{key}`"

    def scratch_file(self, suffix: str) -> Path:
        return self.scratch / f"{self.layout.name.partition('.')[0]}-{uuid4().hex[:12]}{suffix}"

    def report(self, text: str, column: str | None = None, blocks: bool = True) -> None:
        """Record a problem, or with `blocks=False` a warning, and let the reading go on."""
        file = self.file or self.layout.name
        finding = Finding(self.layout.name, file, column, blocks, text)
        if finding not in self.journal.findings:
            self.journal.findings.append(finding)

    def warn(self, text: str, column: str | None = None) -> None:
        self.report(text, column, blocks=False)


@dataclass
class OpenedFile:
    """One file, or one model of a host project, as something to select from.

    What the file says about its columns is keyed by heading. Codes that it declares missing are
    still in `relation`. `exact_below` is the whole number from which a column's stored type rounds.
    """

    relation: str
    headings: list[str] | None = None
    is_text: bool = False
    condition: str = "true"
    row_number: str = "file_row_number + 1"
    value_labels: dict[str, dict[str, str]] = field(default_factory=dict)
    how: dict[str, Any] = field(default_factory=dict)
    column_labels: dict[str, str] = field(default_factory=dict)
    missing_codes: dict[str, list[str]] = field(default_factory=dict)
    missing_ranges: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    exact_below: dict[str, float] = field(default_factory=dict)
    first_lines: list[str] = field(default_factory=list)
    """Of delimited text: those among which its header was found."""
    titles: list[str] = field(default_factory=list)
    """Of a printed table: the rows just above its header."""
    units: list[str] = field(default_factory=list)
    """Of a printed table: the row of units under its header, by position."""


Piece = OpenedFile  # Its released name.


@dataclass(frozen=True)
class StoredColumn:
    """What one file of a stack says about a column."""

    file: str
    label: str | None = None
    value_labels: dict[str, str] = field(default_factory=dict)
    missing_codes: tuple[str, ...] = ()
    exact_below: float | None = None
    captions: tuple[str, ...] = ()
    """Its heading, label and cell in a row of units, any of which may state its unit."""
    titles: tuple[str, ...] = ()


@dataclass(frozen=True)
class Column:
    """A column of a `Table`. `is_text` when its file has no types, so that they must be found."""

    heading: str
    sql: str
    sql_type: str = "VARCHAR"
    is_text: bool = False
    stored: tuple[StoredColumn, ...] = ()


@dataclass
class Table:
    """All files of an input as one query: its columns, `_file` and `_row`."""

    sql: str
    columns: list[Column]


def exact_path(path: Path) -> str:
    """A literal that DuckDB's readers take as this one file and not as a pattern."""
    return literal("".join(f"[{sign}]" if sign in "*?[" else sign for sign in str(path)))


def parquet_relation(path: Path) -> str:
    return f"read_parquet({exact_path(path)}, hive_partitioning = false)"
