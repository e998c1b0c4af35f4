"""Runs the report's queries."""

import re
from importlib import resources

from duckdb import DuckDBPyConnection

from census_weights.release.reading import Row, rows

MIN_HOUSEHOLDS = 5
MIN_PERSONS = 20

Facts = dict[str, list[Row]]

_HEADING = re.compile(r"^-- query: (\w+)(?: needs (\w+))?$", re.MULTILINE)


def gather(database: DuckDBPyConnection) -> Facts:
    """The rows of each query in `queries.sql`; none where the release lacks the table it needs."""
    database.execute(f"""
        create temporary macro min_households() as {MIN_HOUSEHOLDS};
        create temporary macro min_persons() as {MIN_PERSONS};
        create temporary macro is_small(unit, n) as
            n < if(unit = 'household', {MIN_HOUSEHOLDS}, {MIN_PERSONS})
    """)
    tables = {None} | {name for (name,) in database.sql("show tables").fetchall()}
    text = (resources.files(__package__) / "queries.sql").read_text(encoding="utf-8")
    parts = _HEADING.split(text)
    return {
        name: rows(database, sql) if needed in tables else []
        for name, needed, sql in zip(parts[1::3], parts[2::3], parts[3::3], strict=True)
    }
