"""Turns a table of census.yml into SQL, and refuses it before any work if it cannot be made."""

from collections.abc import Mapping
from dataclasses import dataclass

import duckdb
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError, did_you_mean, first_line
from census_weights.export.labels import AREAS, ColumnLabels, column_named, is_number_type
from census_weights.settings.tables import Table

MAX_CELLS = 1_000_000
MAX_COLUMNS = 5_000
_IDENTIFIERS = ("household_id", "household_key", "person_id", "weight")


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

    @property
    def records(self) -> str:
        return f"weighted_{self.table.unit}s"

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
        condition = _enclosed(self.table.subset or "true")
        return f"select rowid as _record, weight, {values} from {self.records} where {condition}"


def plan_table(
    database: DuckDBPyConnection, name: str, table: Table, labels: Mapping[str, ColumnLabels]
) -> Plan:
    planner = _Planner(database, f"census.yml: `tables.{name}", table, labels)
    if table.subset and planner.type_of(table.subset, "subset") != "boolean":
        raise CensusError(f"{planner.where}.subset` must be a condition, such as age >= 18.")
    rows = [planner.classification(item, "rows") for item in table.rows]
    columns = [planner.classification(item, "columns") for item in table.columns]
    if "department" not in [item.labels.name for item in rows + columns]:
        rows, columns = planner.within_departments(rows), planner.within_departments(columns)
    plan = Plan(name, table, rows, columns)
    planner.check_size(plan)
    return plan


def _enclosed(sql: str) -> str:
    """The line break ends a comment that the expression may close with."""
    return f"({sql}\n)"


@dataclass(frozen=True)
class _Planner:
    database: DuckDBPyConnection
    where: str
    table: Table
    labels: Mapping[str, ColumnLabels]

    @property
    def records(self) -> duckdb.DuckDBPyRelation:
        return self.database.table(f"weighted_{self.table.unit}s")

    def type_of(self, sql: str, key: str) -> str:
        try:
            # A filter refuses aggregates and windows, whose value is not one record's.
            checked = self.records.filter(f"{_enclosed(sql)} is null")
            (kind,) = checked.select(_enclosed(sql)).types
        except (duckdb.Error, ValueError) as error:
            raise CensusError(
                f"{self.where}.{key}` cannot be computed for each {self.table.unit}: "
                f"{first_line(error)}. Write one expression over the columns of "
                f"weighted_{self.table.unit}s."
            ) from None
        return kind.id

    def classification(self, name: str, axis: str) -> Classification:
        if variable := self.table.variables.get(name):
            is_number = is_number_type(self.type_of(variable.sql, f"variables.{name}"))
            labels = ColumnLabels(name, is_number).under(variable)
            return Classification(
                labels, f"{_enclosed(variable.sql)}::varchar", (*variable.values,)
            )
        column = column_named(name, self.labels)
        start = f"{self.where}.{axis}` names `{name}`, which"
        if column is None:
            hint = did_you_mean(name, [*self.table.variables, *self.labels])
            raise CensusError(
                f"{start} is not a column of the release. "
                + (hint or "Define it under the table's `variables`, or remove it.")
            )
        if column not in self.records.columns:
            raise CensusError(
                f"{start} is a column of persons, but the table counts households. Write "
                "`unit: person`, or choose a column of households."
            )
        if column in _IDENTIFIERS:
            raise CensusError(
                f"{start} tells single records apart, so no noise can protect the table. Choose "
                "a column that puts them in groups."
            )
        return Classification(self.labels[column], self.labels[column].code_sql)

    def within_departments(self, axis: list[Classification]) -> list[Classification]:
        """Put the department before an area whose codes repeat between departments."""
        for position, item in enumerate(axis):
            area = item.labels.name
            if area in AREAS and area not in self.table.variables:
                repeats = self.database.sql(
                    f"select 1 from weighted_households where {area} is not null "
                    f"group by {area} having min(department) != max(department) limit 1"
                )
                if repeats.fetchall():
                    department = self.classification("department", "rows")
                    return [*axis[:position], department, *axis[position:]]
        return axis

    def check_size(self, plan: Plan) -> None:
        rows, columns = (
            f"(select count(*) from (select 1 from cells group by rollup ({', '.join(axis)})))"
            if axis
            else "1"
            for axis in plan.aliases
        )
        try:
            filled, height, width = self.database.sql(f"""
                with cells as materialized (
                    select distinct * exclude (_record, weight) from ({plan.classified})
                )
                select count(*), {rows}, {columns} from cells""").fetchall()[0]
        except (duckdb.DataError, duckdb.ProgrammingError) as error:
            raise CensusError(
                f"{self.where}` cannot be computed: {first_line(error)}. Correct its `subset` or "
                "`variables`."
            ) from None
        if not filled:
            raise CensusError(
                f"{self.where}` is empty: no {self.table.unit} meets its `subset`. Correct the "
                "condition, or remove the table."
            )
        if height * width > MAX_CELLS or width > MAX_COLUMNS:
            raise CensusError(
                f"{self.where}` would have {height:,} rows and {width:,} columns, or "
                f"{height * width:,} cells; the limits are {MAX_CELLS:,} cells and "
                f"{MAX_COLUMNS:,} columns. Group the values under `variables`, as in age // 5 * 5, "
                "or split the table with `subset`."
            )
