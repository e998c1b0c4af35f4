"""Hands Python one department at a time, and collects the results in DuckDB."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse

from census_weights.common.sql import identifier
from census_weights.dbt_support.duckdb_setup import thread_count
from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.blas import one_blas_thread
from census_weights.methods.zoned_matrix import sparse_layout
from census_weights.pipeline.matrices import moments_of, read_matrix

Columns = dict[str, NDArray[Any]]
Part = Mapping[str, Any]
Item = TypeVar("Item")
Result = TypeVar("Result")
MOST_WORKERS = 4
LARGE_HOUSEHOLDS = 1_000_000
BATCH_HOUSEHOLDS = 250_000
BATCH_BYTES = 20_000_000


@dataclass(frozen=True)
class Department:
    """One department's rows, in key order, and its sparse matrices, with a row per household."""

    name: str
    households: Columns
    cells: Columns
    controls: Columns
    """Its rows of `control_targets`, with `is_spanning`: its cells, its own further totals, then
    every total of the country that spans departments."""
    x: sparse.csr_array
    """A column per row of `controls`. A row's sum is not the household's size."""

    def moments(self, factors: Floats) -> Floats:
        """x' diag(factors) x."""
        return moments_of(self.x, factors)

    @property
    def zones(self) -> Booleans | None:
        """The `sparse_layout` of its cross-products."""
        return sparse_layout(self.controls["is_small_zone"], self.controls["is_spanning"].sum())

    @cached_property
    def members(self) -> sparse.csr_array:
        """Members per cell."""
        cells = len(self.cells["cell_key"])
        return self.x if self.x.shape[1] == cells else self.x[:, :cells]


def columns_of(table: pa.Table) -> Columns:
    return {name: table[name].to_numpy() for name in table.column_names}


class Departments(Sequence[Department]):
    """Every department of `cells`, each read when it is asked for.

    Household keys run through one department after another, so a range of keys selects a
    department without reading the rest. `key_ranges` is any relation that has both columns.
    `controls` is `household_controls`. Without `values` and `targets`, which are
    `household_control_values` and `control_targets`, the cells are the only columns of x.
    """

    def __init__(
        self,
        households: DuckDBPyRelation,
        controls: DuckDBPyRelation,
        cells: DuckDBPyRelation,
        key_ranges: DuckDBPyRelation,
        values: DuckDBPyRelation | None = None,
        targets: DuckDBPyRelation | None = None,
    ) -> None:
        self._households = households
        self._members = controls.select("household_key, cell_key, members")
        self._values = values
        spans = key_ranges.aggregate("department, min(household_key), max(household_key)")
        self._spans = {name: (first, last) for name, first, last in spans.fetchall() if first}
        self._cells = split(cells.order("cell_key").to_arrow_table(), "department")
        if targets is None:
            targets = cells.select("cell_key as control_key, department, false as is_small_zone")
        marked = targets.select("*, department is null as is_spanning")
        own = marked.filter("not is_spanning").order("department, control_key")
        self._targets = split(own.to_arrow_table(), "department")
        self.spanning = columns_of(
            marked.filter("is_spanning").order("control_key").to_arrow_table()
        )
        self.names: list[str] = list(self._cells)
        self._ahead: dict[int, Columns] = {}

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[Department]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, position: Any) -> Any:
        name = self.names[position]
        cells = self._cells[name]
        controls = {
            column: np.concatenate([values, self.spanning[column]])
            for column, values in self._targets[name].items()
        }
        rows = self._rows_of(position)
        further = controls["control_key"][len(cells["cell_key"]) :]
        blocks = [(self._members, cells["cell_key"])]
        if self._values is not None and len(further):
            blocks.append((self._values.select("household_key, control_key, value"), further))
        return Department(name, rows, cells, controls, read_matrix(rows["household_key"], blocks))

    def _rows_of(self, position: int) -> Columns:
        """A query takes as long as reading a small department, so those after it are read too."""
        if position not in self._ahead:
            spans: dict[int, tuple[int, int]] = {}
            self._ahead = {}
            for later, name in enumerate(self.names[position:], position):
                first, last = self._spans.get(name, (0, -1))
                if (
                    spans
                    and sum(b - a for a, b in [*spans.values(), (first, last)]) > BATCH_HOUSEHOLDS
                ):
                    break
                spans[later] = first, last
            ends = [end for span in spans.values() if span[0] for end in span] or [0]
            within = f"household_key between {min(ends)} and {max(ends)}"
            rows = columns_of(self._households.filter(within).to_arrow_table())
            order = np.argsort(rows["household_key"], kind="stable")
            keys = rows["household_key"][order]
            for later, (first, last) in spans.items():
                own = order[slice(*np.searchsorted(keys, [first, last + 1]))]
                self._ahead[later] = {column: values[own] for column, values in rows.items()}
        return self._ahead.pop(position)


departments = Departments


def map_in_threads(
    session: DuckDBPyConnection,
    work: Callable[[Item], Iterator[Result]],
    queue: Iterable[Item],
    households: Callable[[Any], int] = lambda department: department.x.shape[0],
) -> Iterator[Result]:
    """The parts of each department in order, while the next is read and worked on.

    `work` is a generator, so it runs in the thread that consumes it. Nothing more is read until a
    large department is done.
    """
    workers = min(thread_count(session), MOST_WORKERS)
    running: deque[Future[list[Result]]] = deque()
    with one_blas_thread(), ThreadPoolExecutor(workers) as pool:
        for department in queue:
            waiting = 0 if households(department) > LARGE_HOUSEHOLDS else workers
            running.append(pool.submit(list, work(department)))
            del department
            # Small departments pass a large one, and their parts wait for its parts.
            while len(unfinished := [task for task in running if not task.done()]) > waiting:
                wait(unfinished, return_when=FIRST_COMPLETED)
            while running and running[0].done():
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
