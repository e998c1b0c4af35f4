"""Writes and opens `census.duckdb`."""

import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.paths import DATABASE, MANIFEST, CensusFolder, StrPath
from census_weights.common.shell import shell_word
from census_weights.common.sql import identifier, literal
from census_weights.dbt_support.duckdb_setup import OFFLINE as OFFLINE
from census_weights.release.column_types import older_type
from census_weights.release.manifest import read_manifest


def write_database(session: DuckDBPyConnection, plan: Sequence[dict[str, Any]], path: Path) -> None:
    """Copy the planned tables and macros to a new file that DuckDB 1.2 and later can open."""
    # dbt's own connection is in a transaction, and a transaction writes to one database only.
    with session.cursor() as connection:
        connection.execute(f"attach {literal(path)} as new_release (storage_version 'v1.2.0')")
        try:
            for step in plan:
                if step["kind"] == "table":
                    _copy_table(connection, step)
            with session.cursor() as inside:
                inside.execute("use new_release")
                for step in plan:
                    if step["kind"] == "macro":
                        inside.execute(step["source"])
            connection.execute("checkpoint new_release")
        finally:
            with suppress(duckdb.Error):
                connection.execute("detach new_release")


def _copy_table(connection: DuckDBPyConnection, step: dict[str, Any]) -> None:
    table = f"new_release.main.{identifier(step['name'])}"
    descriptions = json.loads(step["descriptions"])
    given = connection.sql(f"from {step['source']}")
    columns = []
    for name, kind in zip(given.columns, given.types, strict=True):
        column = identifier(name)
        if older := older_type(kind):
            column = f"cast({column} as {older}) as {column}"
            note = f"Given as {kind}, which DuckDB 1.2 lacks."
            descriptions[name] = f"{descriptions.get(name, '')} {note}".strip()
        columns.append(column)
    source = f"select {', '.join(columns)} from {step['source']}"
    first, *others = [
        f"{source} where household_key between {low} and {high}"
        for low, high in json.loads(step["slices"])
    ] or [source]
    statements = [
        f"create table {table} as {first}",
        *(f"insert into {table} {rows}" for rows in others),
        f"comment on table {table} is {literal(descriptions[''])}",
        *(
            f"comment on column {table}.{identifier(column)} is {literal(descriptions[column])}"
            for column in given.columns
            if column in descriptions
        ),
    ]
    connection.execute(";".join(["begin", *statements, "commit"]))


def find_release(directory: StrPath) -> Path:
    """The release of a census folder, or `directory` itself if it is a release."""
    directory = Path(directory)
    for candidate in (CensusFolder(directory).release, directory):
        if (candidate / DATABASE).is_file():
            return candidate
    raise CensusError(
        f"There is no release in {directory}. Make one with "
        f"`census-weights build {shell_word(directory)}`."
    )


def open_read_only(path: Path) -> DuckDBPyConnection:
    try:
        return duckdb.connect(path, read_only=True, config=OFFLINE)
    except duckdb.Error as error:
        if "lock" in str(error).lower():
            raise CensusError(
                f"{path} is open for writing in another program. Close it there, or wait for "
                "the build that is running."
            ) from None
        raise CensusError(f"Cannot open {path}: {error} Restore it, or build again.") from None


def open_release(directory: StrPath) -> DuckDBPyConnection:
    """A read-only connection to the release of a census folder, or to a release folder."""
    release = find_release(directory)
    database = open_read_only(release / DATABASE)
    use_time_zone_of(release, database)
    return database


def use_time_zone_of(release: Path, database: DuckDBPyConnection) -> None:
    """Read zoned timestamps as the release's build did, if its manifest says how that was."""
    if not ((release / MANIFEST).is_file() and (zone := read_manifest(release).time_zone)):
        return
    try:
        database.execute(f"set global TimeZone = {literal(zone)}")
    except duckdb.Error:
        raise CensusError(
            f"{release / MANIFEST} gives the time zone `{zone}`, which this DuckDB does not know. "
            "Restore the manifest from a copy, or install the DuckDB that it names."
        ) from None
