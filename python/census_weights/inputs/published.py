"""Reads a table of counts as statistical offices print it."""

from collections.abc import Collection
from dataclasses import replace

from census_weights.common.sql import literal
from census_weights.inputs import cells, stubs
from census_weights.inputs.context import Reading, Table
from census_weights.inputs.mapping import StandardInput, map_table
from census_weights.inputs.odd_ages import settle_ages, with_unknown_codes
from census_weights.inputs.sources import is_given, is_in_sql, source_column, with_columns
from census_weights.inputs.wide import has_sexes_across, lengthen
from census_weights.settings.inputs import Totals

DASHES = ("-", "‐", "–", "—", "−")
# Eurostat's flags (`123 p`), and the marks of footnotes (`123 (e)`, `123*`).
_FLAGGED = r"^(.*[0-9-])(?: +[bcdefinprsuz]{1,4}| ?[(\[][a-z*][)\]]| ?\*+)$"
_NOT_AVAILABLE = r":( +@?[A-Za-z]{1,4})?"


def map_published(reading: Reading, table: Table, taken: Collection[str]) -> StandardInput:
    """`map_table`, after whatever a printed table needs to become rows of plain cells."""
    options = reading.options
    if not isinstance(options, Totals) or not table.columns:
        return map_table(reading, table, taken)
    table = stubs.split_dimensions(table)
    if not {"sex", "age", "population"} <= set(reading.layout.names):
        return map_table(reading, _plain_figures(reading, table), taken)
    reading = _by_heading(reading, table, "age")
    if not has_sexes_across(reading, table):
        reading = _by_heading(reading, table, "sex")
    reading = with_unknown_codes(reading, table)
    table = stubs.label_sections(reading, stubs.fill_down(reading, table))
    reading, table = lengthen(reading, table)
    reading = _by_heading(reading, table, "population")
    mapped = map_table(reading, _plain_figures(reading, table), taken)
    if options.check_totals:
        _warn_of_unread_totals(reading, mapped.sql)
    return replace(mapped, sql=settle_ages(reading, mapped.sql, options.unknown_age))


def _warn_of_unread_totals(reading: Reading, rows: str) -> None:
    count, example = reading.db.sql(f"""
        select count(*), min(_given_population) from ({rows})
        where _is_total and population is null and regexp_matches(_given_population, '\\pN')
    """).fetchall()[0]
    if count:
        reading.warn(
            f"{count:,} printed totals cannot be read, such as `{example[:40]}`, so nothing was "
            "checked against them. Write them like the other figures.",
            "population",
        )


def _by_heading(reading: Reading, table: Table, name: str) -> Reading:
    """A column that census.yml does not name may have its usual heading in another language."""
    headings = [column.heading for column in table.columns]
    found = [text for text in headings if reading.spellings.meaning("heading", text) == name]
    if len(found) != 1 or is_given(reading, table, name):
        return reading
    return with_columns(reading, {name: found[0]})


def _plain_figures(reading: Reading, table: Table) -> Table:
    """A dash is zero and flags go, unless census.yml gives that cell a meaning of its own."""
    options = reading.options
    names = [field.name for field in reading.layout.fields if field.kind.family == "number"]
    sources = [source_column(reading, table, name) for name in names]
    expressions = [options.columns[name].sql for name in names if name in options.columns]
    settled = [*options.blanks, *(code for codes in options.missing.values() for code in codes)]
    settled += [code for name in names for code in options.codes.get(name, {})]
    items = []
    for column in table.columns:
        # An expression that compares the cells with text must find them as they were.
        is_summed = is_in_sql(column, *(sql for sql in expressions if sql and "'" not in sql))
        is_filtered = "'" in (options.where or "") and is_in_sql(column, options.where)
        if column.sql_type == "VARCHAR" and (column in sources or is_summed) and not is_filtered:
            cell = cells.trimmed(column.sql)
            bare = f"regexp_replace({cell}, {literal(_FLAGGED)}, '\\1')"
            items.append(f"""case
                when {cell} in ({", ".join(map(literal, ["", *settled]))}) then {column.sql}
                when regexp_full_match({cell}, {literal(_NOT_AVAILABLE)}) then null
                when {bare} in ({", ".join(map(literal, DASHES))}) then '0'
                else {bare}
            end as {column.sql}""")
    if not items:
        return table
    return replace(table, sql=f"(select * replace ({', '.join(items)}) from {table.sql})")
