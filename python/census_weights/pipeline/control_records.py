"""Evaluates the controls on each record."""

from collections.abc import Iterable, Mapping

from duckdb import DuckDBPyRelation

from census_weights.common.sql import as_double, enclosed, identifier
from census_weights.pipeline.expressions import is_condition
from census_weights.settings.controls import Control

Group = tuple[str | None, ...]


def code_columns(controls: Iterable[Control]) -> dict[str, str]:
    """The name in `evaluated` of `department` and of each column of `by`, in lower case."""
    columns = {"department"}.union(*(map(str.lower, control.by) for control in controls))
    return {column: f"code_{index}" for index, column in enumerate(sorted(columns))}


def value_columns(controls: Iterable[str]) -> dict[str, str]:
    """The name in `evaluated` of each control's value."""
    return {name: f"value_{index}" for index, name in enumerate(sorted(controls))}


def evaluated(records: DuckDBPyRelation, controls: Mapping[str, Control]) -> DuckDBPyRelation:
    """Each record's `household_key`, its codes as text, and its values.

    A value is a condition or a double. Null and NaN count as false or 0.
    """
    columns = ["household_key"]
    for column, alias in code_columns(controls.values()).items():
        columns.append(f"cast({identifier(column)} as varchar) as {alias}")
    for name, alias in value_columns(controls).items():
        columns.append(f"{value_sql(records, controls[name].sql)[0]} as {alias}")
    return records.select(", ".join(columns))


def value_sql(records: DuckDBPyRelation, sql: str) -> tuple[str, bool]:
    """A record's value, and whether that is a condition."""
    if sql.strip() == "1":
        return "true", True
    if is_condition(records, sql):
        return f"({enclosed(sql)} is true)", True
    return f"coalesce({as_double(sql)}, 0)", False
