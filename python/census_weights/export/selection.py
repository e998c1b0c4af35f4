"""Which rows and columns of the microdata are exported."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.sql import identifier, literal
from census_weights.export.labels import missing_code_column

TABLES = ("weighted_persons", "weighted_households")
ALWAYS = frozenset(
    {"household_id", "person_id", "department", "segment_id", "household_size"}
    | {"weight", "integer_weight", "stratum", "sampling_fraction"}
)


@dataclass(frozen=True)
class Selection:
    """Empty means all. Departments hold whole strata, so their standard errors stay right."""

    columns: Sequence[str] = ()
    departments: Sequence[str] = ()

    def check(self, database: DuckDBPyConnection) -> None:
        departments = database.sql("select distinct department from calibration_cells").fetchall()
        require("--columns", self.columns, database.table(TABLES[0]).columns)
        require("--departments", self.departments, [name for (name,) in departments])

    def names(self, database: DuckDBPyConnection, table: str) -> list[str]:
        kept = ALWAYS.union(self.columns, map(missing_code_column, self.columns))
        return [name for name in database.table(table).columns if not self.columns or name in kept]

    @property
    def condition(self) -> str:
        wanted = ", ".join(map(literal, self.departments))
        return f"department in ({wanted})" if wanted else "true"

    def source(self, table: str) -> str:
        """The `from` and `where` clauses."""
        return f"from {table} as records where {self.condition}"

    def query(self, database: DuckDBPyConnection, table: str, values: Sequence[str] = ()) -> str:
        """The chosen columns, or `values`, with each household's members together."""
        values = values or [identifier(name) for name in self.names(database, table)]
        order = "records.household_key, records.rowid"
        return f"select {', '.join(values)} {self.source(table)} order by {order}"


def require(option: str, wanted: Sequence[str], known: Sequence[str]) -> None:
    for name in wanted:
        if name not in known:
            nearest = ", ".join(get_close_matches(name, known, cutoff=0))
            hint = f" The nearest are {nearest}." if nearest else ""
            raise CensusError(f"{option}: the release has no `{name}`.{hint}")
