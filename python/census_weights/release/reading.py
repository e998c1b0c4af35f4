"""Reading a whole release, of any age, in bounded memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError, first_line
from census_weights.common.paths import DATABASE
from census_weights.common.sql import literal
from census_weights.release.database import OFFLINE, open_read_only, use_time_zone_of

MEMORY_LIMIT = "2GB"

Row = dict[str, Any]

# What a release of an earlier version means by the columns and tables that it lacks.
_IMPLIED_COLUMNS = {"residual_factor": "square_factor", "first_slope": "0", "second_slope": "0"}
_IMPLIED_TABLES = {
    "control_totals": """
        select cell_key as control_key, null::double as se, true as is_binding
        from calibration_cells""",
    "household_control_values": "select 0 household_key, 0 control_key, 0.0 as value limit 0",
    "household_terms": "select 0 household_key, 0 term_key, 0.0 as value limit 0",
    "total_sources": "select 0 control_key, '' as moves, 0 source_key, 0.0 deviation limit 0",
    "coefficient_sources": """
        select 1 regression, 0 term_key, 0 source_key, 0.0 deviation, false is_shared limit 0""",
}


@contextmanager
def reading(release: Path) -> Iterator[DuckDBPyConnection]:
    """A connection that reads the release in its time zone, and spills to the temporary folder."""
    with (
        TemporaryDirectory(prefix="census-weights-") as spill,
        duckdb.connect(
            config=OFFLINE | {"memory_limit": MEMORY_LIMIT, "temp_directory": spill}
        ) as database,
    ):
        database.execute("set enable_progress_bar = false; set global TimeZone = 'UTC'")
        use_time_zone_of(release, database)
        attach(database, release, "census")
        database.execute("use census")
        try:
            yield database
        except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
            raise CensusError(
                f"{first_line(error)}. Check the free disk space, also in {Path(spill).parent} "
                "(TMPDIR names another folder), and run `census-weights verify` on the release."
            ) from None
        except duckdb.Error as error:
            raise CensusError(
                f"Cannot read the release in {release}: {first_line(error)}. Run "
                "`census-weights verify` on it."
            ) from None


def attach(database: DuckDBPyConnection, release: Path, name: str) -> None:
    path = release.resolve() / DATABASE
    open_read_only(path).close()  # It explains a file that is locked or damaged.
    database.execute(f"attach {literal(path)} as {name} (read_only)")


def rows(database: DuckDBPyConnection, sql: str, parameters: object = None) -> list[Row]:
    result = database.execute(sql, parameters)
    names = [column[0] for column in result.description or []]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def has_table(database: DuckDBPyConnection, name: str) -> bool:
    query = "from duckdb_tables() where database_name = current_database() and table_name = ?"
    return bool(database.execute(query, [name]).fetchall())


def complete_tables(database: DuckDBPyConnection) -> None:
    """Add views for the variance's tables that are absent, and `_households` with every column."""
    tables = {name for (name,) in database.sql("show tables").fetchall()}
    for name in _IMPLIED_TABLES.keys() - tables:
        database.execute(f"create temporary view {name} as {_IMPLIED_TABLES[name]}")
    given = database.table("variance_households").columns
    implied = [f"{sql} as {name}" for name, sql in _IMPLIED_COLUMNS.items() if name not in given]
    database.execute(
        "create or replace temporary view _households as "
        f"select {', '.join(['*', *implied])} from variance_households"
    )
