"""Gives an opened table its standard columns, its filter and its pass-through columns."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

import duckdb

from census_weights.common.errors import CensusError, first_line
from census_weights.common.sql import identifier, literal
from census_weights.inputs import cells
from census_weights.inputs.catalogue import Field, Layout
from census_weights.inputs.codes import Decoded, missing_codes
from census_weights.inputs.context import Column, Reading, Table
from census_weights.inputs.fields import decode
from census_weights.inputs.words import fold, suggest


@dataclass
class Mapped:
    """An input as a query.

    `headings` has the standard columns that were found, each with its name in the file.
    `passed` has the further columns, each with its name in the query.
    """

    sql: str
    headings: dict[str, str] = field(default_factory=dict)
    passed: dict[str, str] = field(default_factory=dict)
    refused: set[str] = field(default_factory=set)


def empty(layout: Layout) -> Mapped:
    items = ["null::varchar as _file", "null::bigint as _row", *_standard_items(layout, {})]
    return Mapped(f"select {', '.join(items)} where false")


def map_table(reading: Reading, table: Table, taken: Collection[str]) -> Mapped:
    """Problems with single columns are reported, and the other columns are still read.

    A pass-through column whose name is among `taken` is renamed.
    """
    _check_names(reading, table)
    mapped = Mapped("")
    sources: dict[Field, list[Column]] = {}
    for standard in reading.layout.fields:
        try:
            if parts := _file_columns(reading, table, standard):
                sources[standard] = parts
        except CensusError as error:
            reading.report(str(error), standard.name)
            mapped.refused.add(standard.name)
    consumed = [
        parts[0]
        for standard, parts in sources.items()
        if [fold(part.heading) for part in parts] == [fold(standard.name)]
        and not standard.also_passes
    ]
    passing = [c for c in table.columns if reading.layout.passes_through and c not in consumed]
    keys = [c for f, parts in sources.items() if f.kind.family == "identifier" for c in parts]
    rows, aliases = _filtered_rows(reading, table, passing, keys)

    decoded: dict[str, Decoded] = {}
    for standard in reading.layout.fields:
        try:
            parts = sources.get(standard) or _computed_column(reading, rows, standard)
            if parts:
                decoded[standard.name] = decode(reading, rows, standard, parts)
                names = " + ".join(part.heading for part in parts)
                mapped.headings[standard.name] = names or standard.name
            if parts and standard.kind.family == "age_from":
                last = replace(standard, kind=replace(standard.kind, family="age_to"))
                decoded["age_to"] = Decoded(decode(reading, rows, last, parts).value, "null")
        except (CensusError, duckdb.DataError, duckdb.ProgrammingError) as error:
            remedy = "" if isinstance(error, CensusError) else ". Correct its `sql` in census.yml"
            text = str(error) if isinstance(error, CensusError) else first_line(error)
            reading.report(
                f"column `{standard.name}` cannot be read: {text}{remedy}.", standard.name
            )
            mapped.refused.add(standard.name)

    items = ["_file", "_row", *_standard_items(reading.layout, decoded)]
    used = {name.lower() for name in (*taken, *reading.layout.names)}
    natural = {column.heading.lower() for column in passing}
    for column in passing:
        name = column.heading
        while (
            name.lower() in used
            or name.startswith("_")
            or (name != column.heading and name.lower() in natural)
        ):
            name = f"{name.lstrip('_')}_input"
        used.add(name.lower())
        mapped.passed.setdefault(column.heading, name)
        items.append(f"{aliases[column.sql]} as {identifier(name)}")
    mapped.sql = f"select {', '.join(items)} from {rows}"
    return mapped


def _standard_items(layout: Layout, decoded: dict[str, Decoded]) -> list[str]:
    totals = " or ".join(["false", *(found.is_total for found in decoded.values())])
    items = [f"coalesce({totals}, false) as _is_total"]
    for standard in layout.fields:
        found = decoded.get(standard.name, Decoded("null", "null"))
        items.append(f"({found.value})::{standard.kind.sql_type} as {identifier(standard.name)}")
        items.append(f"({found.given})::varchar as _given_{standard.name}")
    return items


def _check_names(reading: Reading, table: Table) -> None:
    names = reading.layout.names
    for key in ("columns", "codes"):
        for name in getattr(reading.options, key).keys() - set(names):
            setting = reading.setting(f"{key}.{name}")
            reading.report(f"{setting} is not a standard column. {suggest(name, names)}")
    known = [column.heading for column in table.columns] + names
    for name in reading.options.missing:
        if name != "*" and fold(name) not in map(fold, known):
            setting = reading.setting("missing")
            reading.report(f"{setting} names `{name}`, which is no column. {suggest(name, known)}")


def find_column(table: Table, name: str) -> Column | None:
    """The column with this heading, whatever its case, accents and spacing."""
    alike = [column for column in table.columns if fold(column.heading) == fold(name)]
    found = [column for column in alike if column.heading == name] or alike
    if len(found) > 1:
        raise CensusError(f"{len(found)} columns are called `{name}`. Rename all but one.")
    return found[0] if found else None


def named_column(reading: Reading, table: Table, standard: str, name: str) -> Column:
    """The column that census.yml names for a standard one."""
    if column := find_column(table, name):
        return column
    raise CensusError(
        f"it has no column `{name}`. {suggest(name, [c.heading for c in table.columns])} "
        f"Correct {reading.setting(f'columns.{standard}')}."
    )


def _file_columns(reading: Reading, table: Table, standard: Field) -> list[Column]:
    headings = [column.heading for column in table.columns]
    setting = reading.setting(f"columns.{standard.name}")
    if source := reading.options.columns.get(standard.name):
        return [named_column(reading, table, standard.name, name) for name in source.column or []]
    for name in (standard.name, *standard.aliases):
        if column := find_column(table, name):
            return [column]
    if standard.is_required:
        raise CensusError(
            f"it has no column `{standard.name}`. {suggest(standard.name, headings)} "
            f"Add it, or name the one that holds it in {setting}."
        )
    return []


def _computed_column(reading: Reading, rows: str, standard: Field) -> list[Column]:
    source = reading.options.columns.get(standard.name)
    if source is None or source.column:
        return []
    sql = f"({source.sql}\n)" if source.sql else f"({literal(source.value)}::varchar)"
    result = reading.db.sql(f"select {sql} as value from {rows}")
    # An expression that fails on some row must do so here, where it can be explained.
    result.aggregate("count(value)").fetchall()
    return [Column("", sql, str(result.types[0]))]


def _filtered_rows(
    reading: Reading, table: Table, passing: list[Column], keys: list[Column]
) -> tuple[str, dict[str, str]]:
    """The table with typed columns beside the raw ones, less what `where` leaves out."""
    options = reading.options
    written = [options.where, *(source.sql for source in options.columns.values())]
    user_sql = " ".join(filter(None, written)).lower()
    items, aliases, used = ["*"], {}, set()
    for column in table.columns:
        name = column.heading.lower()
        is_named = name in user_sql and name not in used and not name.startswith("_")
        used.add(name)
        if column in passing or is_named:
            aliases[column.sql] = identifier(column.heading) if is_named else f"{column.sql}_typed"
            items.append(
                f"{_typed(reading, table, column, column in keys)} as {aliases[column.sql]}"
            )
    rows = f"(select {', '.join(items)} from {table.sql})"
    if options.where:
        rows = f"(from {rows} where ({options.where}\n))"
        try:
            reading.db.sql(f"select count(*) from {rows}").fetchall()
        except (duckdb.DataError, duckdb.ProgrammingError) as error:
            raise CensusError(
                f"{reading.setting('where')} fails: {first_line(error)}. Correct it; it uses the "
                "file's own column names."
            ) from None
    return rows, aliases


def _typed(reading: Reading, table: Table, column: Column, is_key: bool) -> str:
    missing = missing_codes(reading, column.heading, is_identifier=is_key)
    if not (column.is_text and column.sql_type == "VARCHAR"):
        is_given = f"{cells.without_codes(column.sql, column.sql_type, missing)} is not null"
        return f"case when {is_given} then {column.sql} end" if missing else column.sql
    found = cells.profile(reading.db, table.sql, column.sql, [*reading.options.blanks, *missing])
    try:
        return cells.typed(reading.db, column.sql, found, reading.options.decimal)
    except CensusError as error:
        reading.warn(
            f"column `{column.heading}` stays text, because {error}. To make it a number, set "
            f"{reading.setting('decimal')} to '.' or ',', or list its codes for no answer in "
            f"{reading.setting('missing')}.",
            column.heading,
        )
        return cells.without(column.sql, found.blanks)
