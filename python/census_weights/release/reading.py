"""Reading a whole release in bounded memory."""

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
from census_weights.release.database import OFFLINE, open_read_only

MEMORY_LIMIT = "2GB"

Row = dict[str, Any]


@contextmanager
def reading(release: Path) -> Iterator[DuckDBPyConnection]:
    """A connection that reads the release and spills to the system's temporary folder."""
    with (
        TemporaryDirectory(prefix="census-weights-") as spill,
        duckdb.connect(
            config=OFFLINE | {"memory_limit": MEMORY_LIMIT, "temp_directory": spill}
        ) as database,
    ):
        database.execute("set enable_progress_bar = false; set TimeZone = 'UTC'")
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
