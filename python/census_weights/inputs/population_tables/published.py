"""Reads a table of counts as statistical offices print it."""

import re
from collections.abc import Collection
from dataclasses import replace

from census_weights.common.errors import CensusError
from census_weights.common.phrases import listed
from census_weights.common.sql import literal
from census_weights.inputs.context import Reading, Table
from census_weights.inputs.mapping import cells
from census_weights.inputs.mapping.codes import MAX_DISTINCT_CODES
from census_weights.inputs.mapping.columns import StandardInput, map_table
from census_weights.inputs.mapping.units import by_bare_headings, with_units
from census_weights.inputs.population_tables import stubs
from census_weights.inputs.population_tables.dated_ages import with_dated_ages
from census_weights.inputs.population_tables.odd_ages import settle_ages, with_unknown_codes
from census_weights.inputs.population_tables.used_columns import (
    is_given,
    is_in_sql,
    is_mapped,
    source_column,
    with_columns,
)
from census_weights.inputs.population_tables.wide import has_sexes_across, lengthen
from census_weights.inputs.wording.headings import sexes_named, split_heading
from census_weights.inputs.wording.units import split_unit
from census_weights.inputs.wording.words import age_span, years_in
from census_weights.settings.inputs import TotalsInput

DASHES = ("-", "‐", "–", "—", "−")
# Eurostat's flags (`123 p`), and the marks of footnotes (`123 (e)`, `123*`).
_FLAGGED = r"^(.*[0-9-])(?: +[bcdefinprsuz]{1,4}| ?[(\[][a-z*][)\]]| ?\*+)$"
_NOT_AVAILABLE = r":( +@?[A-Za-z]{1,4})?"


def map_published(reading: Reading, table: Table, taken: Collection[str]) -> StandardInput:
    """`map_table`, after whatever a printed table needs to become rows of plain cells."""
    options = reading.options
    if not isinstance(options, TotalsInput) or not table.columns:
        return _map_in_units(by_bare_headings(reading, table), table, taken)
    table = stubs.split_dimensions(table)
    if not {"sex", "age", "population"} <= set(reading.layout.names):
        reading = by_bare_headings(reading, table)
        return _map_in_units(reading, _plain_figures(reading, table), taken)
    reading = _without_year_of_panel(reading, table)
    reading = _by_unnamed_ages(_by_heading(reading, table, "age"), table)
    if not has_sexes_across(reading, table):
        reading = _by_heading(reading, table, "sex")
    reading = with_dated_ages(with_unknown_codes(reading, table), table)
    table = stubs.label_sections(reading, stubs.fill_down(reading, table))
    reading, table = lengthen(reading, table)
    _check_lone_sex(reading, table)
    reading = _by_heading(by_bare_headings(reading, table), table, "population")
    mapped = _map_in_units(reading, _plain_figures(reading, table), taken)
    if options.check_totals:
        _warn_of_unread_totals(reading, mapped.sql)
    return replace(mapped, sql=settle_ages(reading, mapped.sql, options.unknown_age))


def _map_in_units(reading: Reading, table: Table, taken: Collection[str]) -> StandardInput:
    return map_table(with_units(reading, table), table, taken)


def _without_year_of_panel(reading: Reading, table: Table) -> Reading:
    """A year that is in the table's title, and in no heading, only picks a panel."""
    source = reading.options.columns.get("population")
    year = source.column[0] if source and source.column else ""
    titles = [title for stored in table.columns[0].stored for title in stored.titles]
    is_titled = year in years_in(" ".join(titles))
    if is_titled and not years_in(" ".join(column.heading for column in table.columns)):
        return with_columns(reading, {"population": None})
    return reading


def _by_unnamed_ages(reading: Reading, table: Table) -> Reading:
    """The one column without a heading that holds ages from 0 on is that of age."""
    if is_given(reading, table, "age"):
        return reading
    found = []
    for column in table.columns:
        if re.fullmatch(r"column_\d+", column.heading) and not is_mapped(reading, column):
            query = (
                f"select distinct {column.sql}::varchar from {table.sql} limit {MAX_DISTINCT_CODES}"
            )
            labels = [label for (label,) in reading.db.sql(query).fetchall() if label]
            firsts = [span[0] for label in labels if (span := age_span(label))]
            if len(firsts) > max(1, len(labels) / 3) and min(firsts) == 0:
                found.append(column.heading)
    has_ages_across = sum(
        bool(age_span(split_heading(reading, column.heading, True, True).age or ""))
        for column in table.columns
        if not re.fullmatch(r"column_\d+", column.heading)
    )
    if len(found) != 1 or has_ages_across > 1:
        return reading
    return with_columns(reading, {"age": found[0]})


def _check_lone_sex(reading: Reading, table: Table) -> None:
    """`M` beside a heading that is not known may be either sex."""
    parts = [split_heading(reading, column.heading, True, False) for column in table.columns]
    if len(sexes_named(reading, parts)) == 1 and not is_given(reading, table, "sex"):
        raise CensusError(
            f"of its headings, {listed(f'`{c.heading}`' for c in table.columns)}, only one is "
            "known as a sex. Say which word is male and which female in "
            f"{reading.setting('codes.sex')}, in the form {{X: male, Y: female}}; or, if the rows "
            f"differ by sex, name that column in {reading.setting('columns.sex')}."
        )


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
    found = [
        text
        for text in headings
        for bare, unit in [split_unit(text)]
        if reading.spellings.meaning("heading", bare) == name and not (unit and unit.is_share)
    ]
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
