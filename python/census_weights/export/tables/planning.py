"""Turns a table of census.yml into SQL, and refuses it before any work if it cannot be made."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import duckdb
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError, first_line
from census_weights.common.places import AREAS
from census_weights.common.sql import enclosed, identifier, is_number_id
from census_weights.export.labels import ColumnLabels
from census_weights.pipeline.tables import table_problems, type_of
from census_weights.settings.labels import column_named
from census_weights.settings.tables import Table

MAX_CELLS = 1_000_000
MAX_COLUMNS = 5_000


@dataclass(frozen=True)
class Classification:
    """`sql` gives each record's category as text. Those of `order` come first, in that order."""

    labels: ColumnLabels
    sql: str
    order: tuple[str, ...] = ()


@dataclass(frozen=True)
class Plan:
    name: str
    table: Table
    rows: list[Classification]
    columns: list[Classification]
    source: str
    """The `numbered_records` that the categories are read from."""
    through_members: bool = False
    """Whether households are classified by columns that their members' rows repeat."""

    @property
    def aliases(self) -> tuple[list[str], list[str]]:
        """What `classified` calls the categories of the rows, and those of the columns."""
        return (
            [f"_row_{index}" for index in range(len(self.rows))],
            [f"_column_{index}" for index in range(len(self.columns))],
        )

    @property
    def classified(self) -> str:
        """A query with a row per record of the table."""
        rows, columns = self.aliases
        pairs = zip([*self.rows, *self.columns], rows + columns, strict=True)
        values = ", ".join(f"{item.sql} as {alias}" for item, alias in pairs)
        condition = enclosed(self.table.subset or "true")
        record = "distinct household_key as _record" if self.through_members else "_record"
        return f"select {record}, weight, {values} from {self.source} where {condition}"


def numbered_records(database: DuckDBPyConnection, unit: str) -> str:
    """The unit's weighted table as a subquery, with a `_record` that tells its rows apart."""
    table = f"weighted_{unit}s"
    if unit == "household":
        return f"(select *, household_key as _record from {table}) as {table}"
    # The columns go by their places inside, since a user's `rowid` would hide DuckDB's.
    places = {f"_{place}": name for place, name in enumerate(database.table(table).columns)}
    columns = ", ".join(f"{place} as {identifier(name)}" for place, name in places.items())
    stored = f"{table} as stored ({', '.join(places)})"
    return f"(select {columns}, stored.rowid as _record from {stored}) as {table}"


def plan_table(
    database: DuckDBPyConnection, name: str, table: Table, labels: Mapping[str, ColumnLabels]
) -> Plan:
    persons = database.table("weighted_persons")
    if problems := list(table_problems(name, table, persons, persons)):
        raise CensusError("\n".join(problems))

    def classification(given: str) -> Classification:
        if variable := table.variables.get(given):
            kind = type_of(persons, variable.sql)
            own = ColumnLabels(given, is_number_id(kind)).under(variable)
            return Classification(own, f"{enclosed(variable.sql)}::varchar", (*variable.values,))
        own = labels[column_named(given, labels) or given]
        return Classification(own, own.code_sql)

    axes = [list(map(classification, axis)) for axis in (table.rows, table.columns)]
    if "department" not in [item.labels.name for axis in axes for item in axis]:
        for axis in axes:
            areas = [index for index, item in enumerate(axis) if item.labels.name in AREAS]
            if any(codes_repeat(database, axis[index].labels.name) for index in areas):
                axis.insert(areas[0], classification("department"))
                break
    plan = Plan(
        name, table, rows=axes[0], columns=axes[1], source=numbered_records(database, table.unit)
    )
    try:
        if table.unit == "household":
            plan = _for_households(database, plan)
        _check_size(database, plan)
    except (duckdb.DataError, duckdb.ProgrammingError) as error:
        raise CensusError(
            f"census.yml: `tables.{name}` cannot be computed: {first_line(error)}. Correct its "
            "`subset` or `variables`."
        ) from None
    return plan


def _for_households(database: DuckDBPyConnection, plan: Plan) -> Plan:
    """A column of persons serves if all members agree on it, as on a flat file's tenure."""
    with suppress(duckdb.BinderException):
        database.sql(plan.classified)
        return plan
    parts = {item.labels.name: item.sql for item in [*plan.rows, *plan.columns]}
    if plan.table.subset:
        parts[plan.table.subset] = f"{enclosed(plan.table.subset)} is true"
    for name, sql in parts.items():
        (mixed,) = database.sql(f"""
            select count(*) - count(distinct household_key)
            from (select distinct household_key, {sql} from weighted_persons)""").fetchall()[0]
        if mixed:
            raise CensusError(
                f"census.yml: `tables.{plan.name}` counts households, but `{name}` differs between "
                "the members of some. Write `unit: person`, or choose a column of households."
            )
    return replace(plan, source=numbered_records(database, "person"), through_members=True)


def codes_repeat(database: DuckDBPyConnection, area: str) -> bool:
    """Whether one code names areas of several departments."""
    return bool(
        database.sql(f"""
            select 1 from weighted_households where {area} is not null
            group by {area} having min(department) != max(department)
            limit 1""").fetchall()
    )


def _check_size(database: DuckDBPyConnection, plan: Plan) -> None:
    where = f"census.yml: `tables.{plan.name}"
    rows, columns = (
        f"(select count(*) from (select 1 from cells group by rollup ({', '.join(axis)})))"
        if axis
        else "1"
        for axis in plan.aliases
    )
    filled, height, width = database.sql(f"""
        with cells as materialized (
            select distinct * exclude (_record, weight) from ({plan.classified})
        )
        select count(*), {rows}, {columns} from cells""").fetchall()[0]
    if not filled:
        raise CensusError(
            f"{where}` is empty: no {plan.table.unit} meets its `subset`. Correct the "
            "condition, or remove the table."
        )
    if height * width > MAX_CELLS or width > MAX_COLUMNS:
        raise CensusError(
            f"{where}` would have {height:,} rows and {width:,} columns, or "
            f"{height * width:,} cells; the limits are {MAX_CELLS:,} cells and "
            f"{MAX_COLUMNS:,} columns. Group the values under `variables`, as in age // 5 * 5, "
            "or split the table with `subset`."
        )
