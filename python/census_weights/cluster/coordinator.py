"""Answers dbt when it reaches a node that runs on the workers."""

import json
import os
import shutil
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.cluster import tasks
from census_weights.cluster.catalog import Catalog, Stored
from census_weights.cluster.graph import Dependence, Graph
from census_weights.cluster.parts import Part
from census_weights.cluster.resuming import Run
from census_weights.cluster.splitting import RECORDS, files_of, split_bucket
from census_weights.cluster.storage import Written, await_files, finished
from census_weights.cluster.workers import ClusterError, Workers
from census_weights.common.paths import CensusFolder
from census_weights.common.sql import tables_read
from census_weights.dbt_support.distribution import Rows
from census_weights.inputs.files.fingerprint import Fingerprint
from census_weights.inputs.mapping.mentions import expressions
from census_weights.settings import Settings
from census_weights.settings.expression_scope import reads_other_rows
from census_weights.settings.table import read_settings

# Those of the coordinator's DuckDB settings that a result, or a worker's memory, depends on.
_OPTIONS = ("memory_limit", "TimeZone", "Calendar")


class Coordinator:
    """`problem` is the first fault of the cluster, after which it takes no more work."""

    # Known once the inputs are read.
    settings: Settings
    run: Run
    catalog: Catalog
    _reads_across_rows: bool

    def __init__(
        self, folder: CensusFolder, graph: Graph, workers: Workers, fingerprint: Fingerprint | None
    ) -> None:
        self.folder, self.workers, self.fingerprint = folder, workers, fingerprint
        self.graph = graph
        self.problem: str | None = None
        self.reused = 0
        self._lock = threading.RLock()
        self.parts: list[Part] = []

    def attach(self, connection: DuckDBPyConnection) -> None:
        """Registers the function that macros/on_workers.sql calls."""
        self.db = connection.cursor()
        connection.create_function(
            "on_workers", self._answer, ["varchar"], "varchar", side_effects=True
        )
        self.folder.shared.mkdir(exist_ok=True)
        with self._serving():
            self._slots = self.workers.examine(self.folder.shared)

    def rows_by_part(self, query: str) -> Rows:
        with self._serving():
            self._prepare()
            parts = self._parts_for("across_rows")
            read = [name for schema, name in tables_read(self.db, query) if schema == "census"]
            calls = [(tasks.Query(self.catalog.views_of(read, part), query),) for part in parts]
            return [row for rows in self._run(tasks.fetch, calls, _sizes(parts)) for row in rows]

    def summary(self) -> str:
        departments = sum(len(part.departments) for part in self.parts)
        resumed = f"; reused {self.reused:,} finished task(s)" if self.reused else ""
        return f"{departments:,} department(s) in {len(self.parts):,} part(s){resumed}"

    @contextmanager
    def _serving(self) -> Iterator[None]:
        with self._lock:
            if self.problem:
                raise ClusterError(self.problem)
            try:
                yield
            except ClusterError as error:
                self.problem = str(error)
                raise

    def _answer(self, request: str) -> str:
        """A query of the node's rows in the whole country, or else what went wrong."""
        try:
            with self._serving():
                self._prepare()
                return self._build(**json.loads(request))
        except Exception as error:  # DuckDB would bury it in a traceback.
            return f"{type(error).__name__}: {error}"

    def _build(
        self,
        name: str,
        code: str,
        is_test: bool = False,
        slices: Sequence[list[int]] = (),
        **how: Any,
    ) -> str:
        rule = self.graph.partition(name)
        parts = self._parts_for(rule.unless)
        queries = [
            tasks.Query(
                self.catalog.views_of(self.graph.parents(name), part, rule.reads_whole),
                code,
                slices=self._slices_of(part, slices),
                numbers=rule.numbers,
                **how,
            )
            for part in parts
        ]
        targets = [self.run.folder / name[:100] / str(number) for number in range(len(parts))]
        if is_test:  # What is reused is tested again.
            shutil.rmtree(targets[0].parent, ignore_errors=True)
        results = self._store(tasks.store, targets, [(query,) for query in queries], _sizes(parts))
        stored = Stored(
            results[0].columns[tasks.TABLE],
            [[at / file for file in made.files] for at, made in zip(targets, results, strict=True)],
            is_divided=parts != [None],
            numbers=rule.numbers if parts != [None] else None,
            last_keys=[made.counts.get(tasks.TABLE, 0) for made in results],
        )
        if not rule.adds:  # Else the country's rows are their sums, which the coordinator takes.
            self.catalog.stored[name] = stored
        return f"select {'distinct ' * rule.repeats}* from ({stored.of_country()})"

    def _parts_for(self, unless: Dependence | None) -> Sequence[Part | None]:
        """None stands for the whole country."""
        if unless == "spanning":
            spanning = "from census.given_targets where department is null limit 1"
            is_one = bool(self.db.sql(spanning).fetchall())
        elif unless == "national_fit":
            is_one = self.settings.propensity.capabilities.is_fitted_nationally
        else:
            is_one = unless == "across_rows" and self._reads_across_rows
        return [None] if is_one else self.parts

    def _slices_of(self, part: Part | None, slices: Sequence[list[int]]) -> list[tuple[int, int]]:
        """The part's keys, cut into slices no longer than the country's first."""
        keys = self.catalog.household_keys(part) if part and len(slices) > 1 else None
        if not keys:
            return [(first, last) for first, last in slices]
        firsts = range(keys[0], keys[1] + 1, slices[0][1])
        return [(first, min(first + slices[0][1] - 1, keys[1])) for first in firsts]

    def _prepare(self) -> None:
        """The first node for the workers comes once the inputs are read, and splits them."""
        if self.parts:
            self.catalog.refresh()
            return
        _, self.settings = read_settings(self.db.table("census.settings"))
        self._reads_across_rows = any(map(reads_other_rows, expressions(self.settings).values()))
        self.run = Run(self.folder, self.db, self.fingerprint)
        self.catalog = Catalog(self.db, self.graph, self.run.folder / "coordinator")
        self.catalog.refresh()
        parts, buckets = self.run.layout(self.db, self._slots)
        self._split(parts, buckets)
        self.parts = parts

    def _split(self, parts: list[Part], buckets: int) -> None:
        views = [self.catalog.definition(name) for name in RECORDS]
        targets = [self.run.folder / "records" / str(number) for number in range(buckets)]
        calls = [(views, parts, (number, buckets)) for number in range(buckets)]
        results = self._store(split_bucket, targets, calls, [1] * buckets)
        for name in RECORDS:
            [(rows,)] = self.db.sql(f"select count(*) from census.{name}").fetchall()
            if rows != sum(made.counts[name] for made in results):
                raise ClusterError(
                    f"The workers found other rows in `{name}` than this machine does. Check that "
                    "every machine sees the same input files, and build again with --afresh."
                )
            pairs = list(zip(targets, results, strict=True))
            files = [[f for pair in pairs for f in files_of(*pair, name, part)] for part in parts]
            self.catalog.stored[name] = Stored(results[0].columns[name], files)

    def _store(
        self,
        function: Callable[..., Written],
        targets: Sequence[Path],
        calls: Sequence[tuple[Any, ...]],
        sizes: Sequence[int],
    ) -> list[Written]:
        """Runs the calls whose target an earlier, interrupted build has not finished."""
        results = {index: made for index, at in enumerate(targets) if (made := finished(at))}
        self.reused += len(results)
        left = [index for index in range(len(targets)) if index not in results]
        try:
            made_now = self._run(
                function, [(targets[i], *calls[i]) for i in left], [sizes[i] for i in left]
            )
        finally:
            self.run.check_inputs()
        for index, made in zip(left, made_now, strict=True):
            if unseen := await_files([targets[index] / name for name in made.files]):
                raise ClusterError(
                    f"A worker wrote {unseen[0]}, and this machine does not see it. Mount the "
                    "census folder under that same path on every machine, and build again."
                )
        results |= dict(zip(left, made_now, strict=True))
        return [results[index] for index in range(len(targets))]

    def _run(
        self, function: Callable[..., Any], calls: Sequence[tuple[Any, ...]], sizes: Sequence[int]
    ) -> list[Any]:
        current = ", ".join(f"current_setting('{name}')" for name in _OPTIONS)
        options = dict(zip(_OPTIONS, self.db.sql(f"select {current}").fetchall()[0], strict=True))
        os.umask(umask := os.umask(0o077))
        setting = tasks.Setting(self.run.folder, umask, options)
        return self.workers.run(function, setting, calls, sizes, self.settings.threads)


def _sizes(parts: Sequence[Part | None]) -> list[int]:
    return [part.households if part else 0 for part in parts]
