"""Hands Python one department at a time, and collects the results in DuckDB."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse
from threadpoolctl import threadpool_limits

from census_weights.common.sql import identifier
from census_weights.dbt_support.duckdb_setup import thread_count

Columns = dict[str, NDArray[Any]]
Part = Mapping[str, Any]
MOST_WORKERS = 4
LARGE_HOUSEHOLDS = 1_000_000
BATCH_BYTES = 20_000_000


@dataclass(frozen=True)
class Department:
    """One department's rows, in key order, and its households × cells matrix of members."""

    name: str
    households: Columns
    cells: Columns
    members: sparse.csr_array


def columns_of(table: pa.Table) -> Columns:
    return {name: table[name].to_numpy() for name in table.column_names}


def departments(
    households: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    key_ranges: DuckDBPyRelation,
) -> Iterator[Department]:
    """Every department of `cells`.

    Household keys run through one department after another, so a range of keys selects a
    department without reading the rest. `key_ranges` is any relation that has both columns.
    """
    spans = key_ranges.aggregate("department, min(household_key), max(household_key)").fetchall()
    span_of = {name: (first, last) for name, first, last in spans if first is not None}
    for name, own_cells in split(cells.order("cell_key").to_arrow_table(), "department").items():
        first, last = span_of.get(name, (0, 0))
        within = f"household_key between {first} and {last}"
        rows = columns_of(households.filter(within).to_arrow_table())
        order = np.argsort(rows["household_key"], kind="stable")
        rows = {column: values[order] for column, values in rows.items()}
        counts = columns_of(controls.filter(within).to_arrow_table())
        row_of = np.zeros(last - first + 1, np.int32)
        row_of[rows["household_key"] - first] = np.arange(len(order))
        members = sparse.csr_array(
            (
                counts["members"].astype(np.float64),
                (
                    row_of[counts["household_key"] - first],
                    counts["cell_key"] - own_cells["cell_key"][0],
                ),
            ),
            shape=(len(order), len(own_cells["cell_key"])),
        )
        del counts
        yield Department(name, rows, own_cells, members)
        del rows, members


def side_by_side(
    session: DuckDBPyConnection,
    work: Callable[[Department], Iterator[Part]],
    queue: Iterable[Department],
) -> Iterator[Part]:
    """The parts of each department in order, while the next is read and worked on.

    `work` is a generator, so it runs in the thread that consumes it. Nothing more is read until a
    large department is done. BLAS keeps to one thread, which fixes the order of its sums.
    """
    workers = min(thread_count(session), MOST_WORKERS)
    running: deque[Future[list[Part]]] = deque()
    with threadpool_limits(1), ThreadPoolExecutor(workers) as pool:
        for department in queue:
            waiting = 0 if department.members.shape[0] > LARGE_HOUSEHOLDS else workers
            running.append(pool.submit(list, work(department)))
            del department
            while len(running) > waiting:
                yield from running.popleft().result()
        while running:
            yield from running.popleft().result()


def split(table: pa.Table, by: str) -> dict[Any, Columns]:
    """The columns of each run of equal values of `by`."""
    columns = columns_of(table)
    labels = columns[by]
    edges = [0, *(np.flatnonzero(labels[1:] != labels[:-1]) + 1), len(labels)]
    return {
        labels[start]: {name: values[start:stop] for name, values in columns.items()}
        for start, stop in pairwise(edges)
        if stop > start
    }


def collect(
    session: DuckDBPyConnection, name: str, schema: pa.Schema, parts: Iterable[Part]
) -> DuckDBPyRelation:
    """A temporary table of all `parts`, written as they come. Columns that one lacks are null."""
    table = identifier(f"{name}_parts")
    session.register("_part", schema.empty_table())
    session.execute(f"create or replace temporary table {table} as from _part")
    waiting: list[pa.Table] = []

    def write() -> None:
        session.register("_part", pa.concat_tables(waiting, promote_options="default"))
        session.execute(f"insert into {table} by name from _part")
        session.unregister("_part")
        waiting.clear()

    size = 0
    for part in parts:
        waiting.append(pa.table(part, pa.schema(map(schema.field, part))))
        size += waiting[-1].nbytes
        if size > BATCH_BYTES:
            write()
            size = 0
    if waiting:
        write()
    return session.table(f"{name}_parts")
