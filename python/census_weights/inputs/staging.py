"""The queries of the staging models whose columns depend on the users' files."""

from typing import Any

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.sql import identifier, literal
from census_weights.inputs import imputing
from census_weights.inputs.catalogue import CONTROL_FIELDS, MICRODATA, SURVEY_SAMPLES, TABLES

# The columns of `input_table_rows`. The survey's samples are there only to be checked.
_OF_EVERY_ROW = {
    "_position": "bigint",
    "_file": "varchar",
    "_row": "bigint",
    "_is_total": "boolean",
    "_scale": "double",
    "_row_key": "varchar",
    "_faulty_cells": "struct(column_name varchar, given varchar)[]",
    "_is_faulty": "boolean",
    "_key": "varchar[]",
    "_key_column": "varchar",
}
_STANDARD = {
    field.name: field.kind.sql_type
    for fields in (
        *(layout.fields for name, layout in TABLES.items() if name not in SURVEY_SAMPLES),
        CONTROL_FIELDS,
    )
    for field in fields
} | {"group_values": "varchar[]", "_class": "varchar"}


def _reading_of(readings: DuckDBPyRelation, name: str, column: str) -> Any:
    return readings.filter(f"input = {literal(name)}").select(column).fetchall()[0][0]


def _kept_columns(readings: DuckDBPyRelation, name: str) -> str:
    return ", ".join(map(identifier, _reading_of(readings, name, "kept_columns")))


def _if_valid(problems: DuckDBPyRelation) -> str:
    return "false" if problems.limit(1).fetchall() else "true"


def input_rows(readings: DuckDBPyRelation, name: str) -> str:
    """The rows of one input, unchecked."""
    return str(_reading_of(readings, name, "query"))


def table_rows(session: DuckDBPyConnection, readings: DuckDBPyRelation) -> DuckDBPyRelation:
    """The rows of every input but the persons and households, under their standard columns."""
    nulls = (
        f"null::{kind} as {identifier(name)}" for name, kind in (_OF_EVERY_ROW | _STANDARD).items()
    )
    selects = [f"select null::varchar as input, {', '.join(nulls)} where false"]
    for name, query in readings.filter("row_count > 0").select("input, query").fetchall():
        if name not in MICRODATA:
            own = TABLES[name].names if name in TABLES else _STANDARD
            wanted = [*_OF_EVERY_ROW, "_class", *([] if name in SURVEY_SAMPLES else own)]
            columns = f"columns(lambda name: name in [{', '.join(map(literal, wanted))}])"
            selects.append(f"select {literal(name)} as input, {columns} from ({query})")
    return session.sql(" union all by name ".join(f"({select})" for select in selects))


def checked_table(
    session: DuckDBPyConnection, readings: DuckDBPyRelation, problems: DuckDBPyRelation, name: str
) -> DuckDBPyRelation:
    """A small input with its further columns, without printed totals; empty if any input is bad."""
    place = "_file, _row, " if name in SURVEY_SAMPLES else ""
    return session.sql(
        f"select {place}{_kept_columns(readings, name)} from ({input_rows(readings, name)}) "
        f"where not _is_total and {_if_valid(problems)} order by _position"
    )


def imputed_persons(
    session: DuckDBPyConnection,
    readings: DuckDBPyRelation,
    persons: DuckDBPyRelation,
    problems: DuckDBPyRelation,
) -> DuckDBPyRelation:
    """The persons of unknown sex or age, each with a drawn one."""
    if _reading_of(readings, "persons", "is_imputed") and _if_valid(problems) == "true":
        known = [tuple(cell.values()) for cell in _reading_of(readings, "persons", "known_counts")]
        return session.sql(imputing.drawn(persons.sql_query(), known))
    return session.sql(imputing.nobody(persons.sql_query()))


def person_records(
    readings: DuckDBPyRelation, persons: DuckDBPyRelation, imputed: DuckDBPyRelation
) -> str:
    """The enumerated persons with the columns that are published."""
    rows, columns = persons.sql_query(), _kept_columns(readings, "persons")
    if _reading_of(readings, "persons", "is_imputed"):
        rows = imputing.completed(rows, imputed.sql_query())
        columns += ", sex_is_imputed, age_is_imputed"
    # A filter, written as a join. DuckDB guesses that any `where` keeps a fifth of the rows, and
    # would then hold the persons in memory and stream the households past them.
    return f"""
        select {columns} from ({rows}) as persons
        inner join (values (true)) as kept (_is_enumerated)
            on kept._is_enumerated = (persons.source is distinct from 'administrative')"""


def household_records(
    readings: DuckDBPyRelation,
    rows: DuckDBPyRelation,
    households: DuckDBPyRelation,
    problems: DuckDBPyRelation,
) -> str:
    """The households with the columns that are published. Those with no enumerated member go."""
    query = f"select {_kept_columns(readings, 'households')} from ({rows.sql_query()})"
    if _if_valid(problems) == "false":
        return f"{query} where false"
    unweighted = households.filter("household_size = 0 and file is not null").select("household_id")
    if unweighted.limit(1).fetchall():
        return f"{query} where household_id not in ({unweighted.sql_query()})"
    return query
