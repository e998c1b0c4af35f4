"""Checks the `tables`, `labels` and `personal_columns` of census.yml, reading no record."""

from collections.abc import Collection, Iterator

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.errors import did_you_mean, first_line
from census_weights.common.sql import enclosed
from census_weights.pipeline.personal_columns import personal_column_problems
from census_weights.settings.labels import column_named
from census_weights.settings.schema import Settings
from census_weights.settings.tables import TOTAL, Table

PROBLEMS = pa.schema({"setting": pa.string(), "problem": pa.string()})
_IDENTIFIERS = ("household_id", "household_key", "person_id", "weight")


def publishing_problems(
    persons: DuckDBPyRelation,
    households: DuckDBPyRelation,
    readings: DuckDBPyRelation,
    settings: Settings,
) -> pa.Table:
    found = [("labels", problem) for problem in label_problems(settings.labels, persons.columns)]
    for name, table in settings.tables.items():
        found += [("tables", text) for text in table_problems(name, table, persons, households)]
    personal = {name.lower() for name in settings.personal_columns}
    published = [name for name in persons.columns if name.lower() not in personal]
    found += [("labels", problem) for problem in _source_problems(settings, published)]
    found += [("tables", problem) for problem in exact_problems(settings, published)]
    found += [
        ("personal_columns", problem)
        for problem in personal_column_problems(settings, persons.columns, _headings(readings))
    ]
    return pa.Table.from_pylist(
        [dict(zip(PROBLEMS.names, row, strict=True)) for row in found], PROBLEMS
    )


def _headings(readings: DuckDBPyRelation) -> dict[str, str]:
    """The standard column that each heading of the persons' and households' files is read into."""
    records = readings.filter("input in ('persons', 'households')")
    return {
        heading: column["column_name"]
        for (column,) in records.select("unnest(standard_columns)").fetchall()
        for heading in (column["heading"] or "").split(" + ")
    }


def label_problems(names: Collection[str], columns: Collection[str]) -> Iterator[str]:
    for name in names:
        if column_named(name, columns) is None:
            yield (
                f"census.yml: `labels` names `{name}`, which is not a column of persons or "
                "households, so its labels are not used. "
                + (did_you_mean(name, columns) or "A table's `variables` take their own labels.")
            )


def _source_problems(settings: Settings, columns: Collection[str]) -> Iterator[str]:
    for name, label in settings.labels.items():
        if label.values_from and label.values_from.lower() not in map(str.lower, columns):
            yield (
                f"census.yml: `labels.{name}.values_from` names `{label.values_from}`, which is "
                "not a published column of persons or households, so it gives no labels. "
                + (did_you_mean(label.values_from, columns) or "Name the column of the names.")
            )


def exact_problems(settings: Settings, columns: Collection[str]) -> Iterator[str]:
    for name in settings.disclosure.exact:
        if column_named(name, columns) is None and name != TOTAL:
            yield (
                f"census.yml: `disclosure.exact` names `{name}`, which is not a column of persons "
                "or households. " + (did_you_mean(name, columns) or "Remove it.")
            )


def table_problems(
    name: str, table: Table, persons: DuckDBPyRelation, households: DuckDBPyRelation
) -> Iterator[str]:
    """SQL may always read the persons' columns, where a flat file leaves those of households."""
    where, records = (
        f"census.yml: `tables.{name}",
        persons if table.unit == "person" else households,
    )
    expressions = {f"variables.{key}": variable.sql for key, variable in table.variables.items()}
    for key, sql in (expressions | ({"subset": table.subset} if table.subset else {})).items():
        try:
            if type_of(persons, sql) != "boolean" and key == "subset":
                yield f"{where}.subset` must be a condition, such as age >= 18."
        except (duckdb.Error, ValueError) as error:
            yield (
                f"{where}.{key}` cannot be computed for each {table.unit}: {first_line(error)}. "
                f"Write one expression over the columns of weighted_{table.unit}s."
            )
    for axis, names in (("rows", table.rows), ("columns", table.columns)):
        for given in (given for given in names if given not in table.variables):
            column, start = column_named(given, persons.columns), f"{where}.{axis}` names `{given}`"
            if column is None:
                yield f"{start}, which is not a column of persons or households. " + (
                    did_you_mean(given, [*table.variables, *persons.columns])
                    or "Define it under the table's `variables`, or remove it."
                )
            elif column not in records.columns:
                yield (
                    f"{start}, which is a column of persons, but the table counts households. "
                    "Write `unit: person`, or choose a column of households."
                )
            elif column in _IDENTIFIERS:
                yield (
                    f"{start}, which tells single records apart, so no noise can protect the "
                    "table. Choose a column that puts them in groups."
                )


def type_of(records: DuckDBPyRelation, sql: str) -> str:
    # A filter refuses aggregates and windows, whose value is not one record's.
    (kind,) = records.filter(f"{enclosed(sql)} is null").select(enclosed(sql)).types
    return kind.id
