"""`census-weights query`."""

import csv
import sys
from argparse import Namespace
from contextlib import suppress

import duckdb

from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.common.sql import literal
from census_weights.release.database import open_read_only, open_release

SHOWN_ROWS = 100


def run(arguments: Namespace) -> None:
    sql = sys.stdin.read() if arguments.sql == "-" else arguments.sql
    with _connect(arguments) as connection:
        try:
            result = connection.sql(sql)
            if result is None:
                return
            if not arguments.csv:
                result.show(max_rows=SHOWN_ROWS, max_width=10_000, max_col_width=200)
                return
            writer = csv.writer(sys.stdout, lineterminator="\n")
            writer.writerow(result.columns)
            for batch in result.to_arrow_reader(10_000):
                writer.writerows(zip(*(column.to_pylist() for column in batch), strict=True))
        except duckdb.Error as error:
            raise CensusError(
                f"{error}\n`show tables` and `describe NAME` list what there is."
            ) from None


def _connect(arguments: Namespace) -> duckdb.DuckDBPyConnection:
    if not arguments.work:
        return open_release(arguments.directory)
    path = CensusFolder(arguments.directory).work_database
    if not path.is_file():
        raise CensusError(f"{arguments.directory} has no working tables. Build it first.")
    connection = open_read_only(path)
    # Only the working database of an earlier version has `census_input`.
    found = connection.sql("select schema_name from duckdb_schemas()").fetchall()
    schemas = [name for name in ("census", "census_input", "census_checks") if (name,) in found]
    connection.execute(f"set search_path = '{','.join(schemas)}'")
    with suppress(duckdb.CatalogException, duckdb.BinderException):  # Or it has no zone.
        for (zone,) in connection.sql("select time_zone from census.build_context").fetchall():
            connection.execute(f"set TimeZone = {literal(zone)}")
    return connection
