"""How DuckDB is set up for a build: its memory, its threads, and what it may skip."""

from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.common.sql import literal
from census_weights.settings import Settings

OFFLINE: dict[str, Any] = {"autoinstall_known_extensions": False}
READING_MEGABYTES = 3_000
MOST_MEGABYTES = 9_000


def apply_limits(session: DuckDBPyConnection, settings: Settings, is_root: bool) -> None:
    """Inside another dbt project, only what the user asked for changes that project's database."""
    if is_root:
        tune(session)
    if settings.threads:
        session.execute(f"set global threads = {settings.threads}")
    if settings.memory_limit:
        session.execute(f"set global memory_limit = {literal(settings.memory_limit)}")
    elif is_root:
        _limit_memory(session, max(READING_MEGABYTES, 500 * thread_count(session)))


def fit_memory_to_inputs(session: DuckDBPyConnection) -> None:
    """Raises CatalogException until the inputs have been read."""
    query = """
        select coalesce(max(row_count), 0), coalesce(max(column_count), 0)
        from census.input_readings where input = 'persons'"""
    fit_memory_to_census(session, *session.sql(query).fetchall()[0])


def fit_memory_to_census(session: DuckDBPyConnection, persons: int, columns: int) -> None:
    """DuckDB keeps all that it reads until it reaches its limit, so a small census gets a low one.

    Each thread needs room for a row group of the widest table, whatever the number of rows.
    """
    for_rows = min(persons * 85 // 1_000_000, MOST_MEGABYTES)
    _limit_memory(session, max(for_rows, thread_count(session) * max(550, 8 * columns)))


def tune(session: DuckDBPyConnection, *optimizers: str) -> None:
    """`optimizers` are further ones to do without."""
    # The footer of a wide file takes longer to parse than a few of its columns take to read.
    session.execute("set global parquet_metadata_cache = true")
    # A whole build starts the working database afresh, and the release is flushed on its own.
    session.execute("set global fsync_mode = 'none'")
    # It groups persons before a join and again after it, though hardly any two fall together.
    known = {name for (name,) in session.sql("from duckdb_optimizers()").fetchall()}
    disabled = sorted(known & {"partial_aggregate_pushdown", *optimizers})
    session.execute(f"set global disabled_optimizers = {literal(','.join(disabled))}")


def thread_count(session: DuckDBPyConnection) -> int:
    return int(session.sql("select current_setting('threads')").fetchall()[0][0])


def memory_bytes(session: DuckDBPyConnection) -> int:
    query = "select parse_formatted_bytes(current_setting('memory_limit'))"
    return int(session.sql(query).fetchall()[0][0])


def _limit_memory(session: DuckDBPyConnection, megabytes: int) -> None:
    """Never above DuckDB's own default, which is 80% of the machine."""
    session.execute("reset global memory_limit")
    megabytes = min(megabytes, memory_bytes(session) // 1_000_000)
    session.execute(f"set global memory_limit = '{megabytes}MB'")
