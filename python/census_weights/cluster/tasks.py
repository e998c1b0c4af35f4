"""What a worker does: one model, test or query over one part, in a database that it then drops."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from uuid import uuid4

import duckdb
from duckdb import DuckDBPyConnection

from census_weights.cluster.storage import Written, columns_of, storable, writing
from census_weights.common.sql import enclosed, identifier, literal
from census_weights.dbt_support.distribution import Rows
from census_weights.dbt_support.duckdb_setup import OFFLINE, tune
from census_weights.inputs.context import parquet_relation

TABLE = "rows"
# The files are read within minutes, so time matters more than size.
PARQUET = "format parquet, compression snappy, write_bloom_filter false, dictionary_size_limit 4096"


@dataclass(frozen=True)
class Setting:
    """What every task of a build shares."""

    folder: Path
    umask: int
    options: dict[str, str]
    """DuckDB's settings on the coordinator, such as its memory limit and time zone."""


@dataclass(frozen=True)
class Query:
    """`code` is a query, or a Python model. `views` create the tables that it reads."""

    views: list[str]
    code: str
    is_python: bool = False
    contract: dict[str, str] = field(default_factory=dict)
    slices: list[tuple[int, int]] = field(default_factory=list)
    numbers: str | None = None


@contextmanager
def database(setting: Setting, threads: int, views: list[str]) -> Iterator[DuckDBPyConnection]:
    """Named as the coordinator's is, so that dbt's compiled code runs unchanged."""
    os.umask(setting.umask)
    spill = setting.folder / f".spill-{uuid4().hex}"
    try:
        with duckdb.connect(
            config=OFFLINE | {"threads": threads, "temp_directory": str(spill)}
        ) as db:
            # Parquet does not say how many values a column has, and without that DuckDB may join
            # persons to the cells of every department, or hash the persons. The models join in a
            # sound order, with the larger side first.
            tune(db, "join_order", "build_side_probe_side")
            for name, value in setting.options.items():
                db.execute(f"set global {name} = {literal(value)}")
            db.execute("set enable_progress_bar = false")
            db.execute("attach ':memory:' as work; use work; create schema census")
            for view in views:
                db.execute(view)
            yield db
    finally:
        shutil.rmtree(spill, ignore_errors=True)


def fetch(setting: Setting, threads: int, query: Query) -> Rows:
    with database(setting, threads, query.views) as db:
        return db.sql(query.code).fetchall()


def store(setting: Setting, threads: int, target: Path, query: Query) -> Written:
    """Writes a file for each slice."""
    written = Written()
    with writing(target, written) as scratch, database(setting, threads, query.views) as db:
        rows = enclosed(query.code)
        if query.is_python:
            db.register(rows := "_result", run_python(db, query.code))
        columns = written.columns[TABLE] = query.contract or columns_of(db, f"from {rows}")
        for number, (first, last) in enumerate(query.slices or [(1, 2**31 - 1)]):
            db.execute(f"set variable first_key = {first}; set variable last_key = {last}")
            file = scratch / f"{number:05}.parquet"
            db.execute(
                f"copy (select {storable(columns)} from {rows}) to {literal(file)} ({PARQUET})"
            )
            if query.numbers:
                key = identifier(query.numbers)
                key = f"list_max({key})" if columns[query.numbers].endswith("[]") else key
                [(most,)] = db.sql(f"select max({key}) from {parquet_relation(file)}").fetchall()
                written.counts[TABLE] = max(written.counts.get(TABLE, 0), most or 0)
    return written


def run_python(db: DuckDBPyConnection, code: str) -> Any:
    """dbt's compiled code defines `dbtObj`, which turns a ref into whatever it is given."""
    module: dict[str, Any] = {"__name__": "model"}
    exec(code, module)
    return module["model"](module["dbtObj"](lambda name: db.sql(f"select * from {name}")), db)
