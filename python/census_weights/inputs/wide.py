"""Turns a population table with a column per sex, or per age, into a long one."""

from collections.abc import Iterable
from dataclasses import replace

from census_weights.common.errors import CensusError
from census_weights.common.sql import literal
from census_weights.inputs.context import Column, Reading, Table
from census_weights.inputs.mapping import find_column, named_column
from census_weights.inputs.words import age_span, fold

SEXES = ("male", "female")


def sex_headings(reading: Reading, headings: Iterable[str]) -> list[str]:
    """The headings that name a sex, if there are exactly two."""
    words = (heading for heading in headings if heading.strip()[:1].isalpha() and len(heading) < 20)
    found = list(dict.fromkeys(word for word in words if reading.spellings.knows("sex", word)))
    return found if len(found) == len(SEXES) else []


def lengthen(reading: Reading, table: Table) -> tuple[Reading, Table]:
    """The long table, and the reading without the `male` and `female` columns it has used."""
    mapping = reading.options.columns

    def has(*names: str) -> bool:
        return any(name in mapping or find_column(table, name) for name in names)

    if "population" not in reading.layout.names or "sex" not in reading.layout.names:
        return reading, table
    totals = [(c.heading, c) for c in table.columns if reading.spellings.is_total(c.heading)]
    if any(sex in mapping for sex in SEXES):
        spread = [(sex, _sex_column(reading, table, sex)) for sex in SEXES]
        others = {name: source for name, source in mapping.items() if name not in SEXES}
        reading = replace(reading, options=reading.options.model_copy(update={"columns": others}))
        return reading, _stacked(reading, table, "sex", spread)
    if not has("sex") and (names := sex_headings(reading, (c.heading for c in table.columns))):
        spread = [(c.heading, c) for c in table.columns if c.heading in names]
        if len(spread) > len(SEXES):
            raise CensusError(
                f"several columns are called `{names[0]}`. Give the two to read their own "
                f"headings, and name them in {reading.setting('columns')} as male and female."
            )
        return reading, _stacked(reading, table, "sex", spread + totals[:1])
    spread = [(c.heading, c) for c in table.columns if age_span(c.heading)]
    if not has("age", "age_group", "age_from", "population") and len(spread) > 1:
        return reading, _stacked(reading, table, "age", spread + totals[:1])
    return reading, table


def _sex_column(reading: Reading, table: Table, sex: str) -> Column:
    source = reading.options.columns.get(sex)
    if not source or len(source.column or []) != 1:
        raise CensusError(f"name one column in {reading.setting(f'columns.{sex}')}.")
    return named_column(reading, table, sex, (source.column or [])[0])


def _stacked(reading: Reading, table: Table, name: str, spread: list[tuple[str, Column]]) -> Table:
    labels = ", ".join(literal(label) for label, _ in spread)
    is_text = any(column.sql_type == "VARCHAR" for _, column in spread)
    sql_type = "VARCHAR" if is_text else "DOUBLE"
    counts = ", ".join(f"{column.sql}::{sql_type}" for _, column in spread)
    sql = f"(select *, unnest([{labels}]) as _label, unnest([{counts}]) as _count from {table.sql})"
    kept = [column for column in table.columns if fold(column.heading) != "population"]
    added = [Column(name, "_label"), Column("population", "_count", sql_type, is_text)]
    return Table(sql, kept + added)
