"""The build's tables as one part of the country sees them."""

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path

from duckdb import DuckDBPyConnection

from census_weights.cluster.graph import Graph
from census_weights.cluster.parts import Part
from census_weights.cluster.storage import Columns, columns_of, read_back, storable
from census_weights.cluster.tasks import PARQUET
from census_weights.common.sql import identifier, literal


@dataclass(frozen=True)
class Stored:
    """A table in Parquet files: a list of them for each part, or one list for the country."""

    columns: Columns
    files: list[list[Path]]
    is_divided: bool = True
    numbers: str | None = None
    last_keys: list[int] = field(default_factory=list)
    """Of `numbers`, as each part counted."""

    def of_part(self, number: int) -> str:
        rows = read_back(self.files[number], self.columns)
        if not (self.numbers and (before := sum(self.last_keys[:number]))):
            return rows
        key = identifier(self.numbers)
        is_list = self.columns[self.numbers].endswith("[]")
        shifted = f"[key + {before} for key in {key}]" if is_list else f"{key} + {before}"
        return f"select * replace ({shifted} as {key}) from ({rows})"

    def of_country(self) -> str:
        if self.numbers:
            return " union all ".join(map(self.of_part, range(len(self.files))))
        return read_back([file for files in self.files for file in files], self.columns)


class Catalog:
    """Knows what lies in the shared folder, and puts there what a task needs of the coordinator."""

    def __init__(self, db: DuckDBPyConnection, graph: Graph, folder: Path) -> None:
        self.db, self.graph, self.folder = db, graph, folder
        self.stored: dict[str, Stored] = {}
        """What the workers have made."""
        self._exported: dict[str, Stored] = {}
        self._views: dict[str, str] = {}

    def refresh(self) -> None:
        """Learn of the models that dbt has built since."""
        own = "where database_name = current_database() and schema_name = 'census'"
        self._views = dict(
            self.db.sql(f"select view_name, sql from duckdb_views() {own}").fetchall()
        )

    def definition(self, view: str) -> str:
        return self._views[view]

    def views_of(
        self, names: Collection[str], part: Part | None, whole: Collection[str] = ()
    ) -> list[str]:
        """Statements that create the named tables, for a part or else for the country."""
        statements: dict[str, str] = {}

        def create(name: str) -> None:
            if name in statements:
                return
            if name not in self.stored and self._reads_records(name):
                for parent in self.graph.parents(name):
                    create(parent)
                statements[name] = self._views[name]
            else:
                is_whole = name in whole or self.graph.partition(name).by == "nothing"
                rows = self._rows(name, None if is_whole else part)
                statements[name] = f"create view census.{name} as {rows}"

        for name in sorted(names):
            create(name)
        return list(statements.values())

    def household_keys(self, part: Part) -> tuple[int, int] | None:
        """The first and the last, once the households have them."""
        if not (households := self.stored.get("stg_households")):
            return None
        ends = [0, *accumulate(households.last_keys)]
        return ends[part.number] + 1, ends[part.number + 1]

    def _reads_records(self, name: str) -> bool:
        """Whether it is a table of the workers, or a view that leads to one."""
        if name in self.stored:
            return True
        return name in self._views and any(map(self._reads_records, self.graph.parents(name)))

    def _rows(self, name: str, part: Part | None) -> str:
        stored = self.stored.get(name) or self._exported.get(name) or self._export(name)
        if part and stored.is_divided:
            return stored.of_part(part.number)
        rows = stored.of_country()
        if part and "department" in stored.columns:
            return f"{rows} where department is null or ({part.condition})"
        if part and "household_key" in stored.columns and (keys := self.household_keys(part)):
            return f"{rows} where household_key between {keys[0]} and {keys[1]}"
        return rows

    def _export(self, name: str) -> Stored:
        file, columns = self.folder / f"{name}.parquet", columns_of(self.db, f"from census.{name}")
        self.folder.mkdir(parents=True, exist_ok=True)
        rows = f"select {storable(columns)} from census.{name}"
        self.db.execute(f"copy ({rows}) to {literal(file)} ({PARQUET})")
        self._exported[name] = Stored(columns, [[file]], is_divided=False)
        return self._exported[name]
