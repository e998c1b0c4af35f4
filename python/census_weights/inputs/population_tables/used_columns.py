"""Which of a published table's columns census.yml, or their headings, put to use."""

import re
from dataclasses import replace

from census_weights.inputs.context import Column, Reading, Table
from census_weights.inputs.mapping.columns import find_column
from census_weights.inputs.wording.headings import expected_headings
from census_weights.inputs.wording.words import fold
from census_weights.settings.inputs import ColumnSource


def source_column(reading: Reading, table: Table, name: str) -> Column | None:
    """The one column of the file that a standard column is read from."""
    if source := reading.options.columns.get(name):
        names = source.column if len(source.column or []) == 1 else []
    else:
        names = [n for f in reading.layout.fields if f.name == name for n in (name, *f.aliases)]
    return next(filter(None, (find_column(table, heading) for heading in names or [])), None)


def is_given(reading: Reading, table: Table, name: str) -> bool:
    return name in reading.options.columns or source_column(reading, table, name) is not None


def is_in_sql(column: Column, *expressions: str | None) -> bool:
    word = re.compile(rf"(?<!\w){re.escape(column.heading)}(?!\w)", re.IGNORECASE)
    return any(word.search(sql) for sql in expressions if sql)


def is_mapped(reading: Reading, column: Column) -> bool:
    """Whether the column is a standard one, or `columns` names it."""
    return fold(column.heading) in expected_headings(reading)


def with_columns(reading: Reading, headings: dict[str, str | None]) -> Reading:
    """The reading with these entries of `columns`; None removes one."""
    kept = {
        name: source for name, source in reading.options.columns.items() if name not in headings
    }
    added = {name: ColumnSource(column=[heading]) for name, heading in headings.items() if heading}
    return replace(reading, options=reading.options.model_copy(update={"columns": kept | added}))
