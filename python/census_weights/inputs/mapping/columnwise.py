"""Asks the same of many columns in one scan.

DuckDB binds every column of a file for each query, and needs memory with the square of the number
of `histogram`s in one. So a question about many columns is asked of their cells, one below another.
"""

from collections.abc import Iterator, Sequence

from duckdb import DuckDBPyConnection


def stacked_cells(table: str, columns: Sequence[str]) -> str:
    """The cells `v` that are not null, as text, each with its `position` among `columns`."""
    if len(columns) == 1:
        cells = f"select 0 as position, ({columns[0]})::varchar as v from {table}"
        return f"(from ({cells}) where v is not null)"
    items = ", ".join(f'({sql})::varchar as "{position}"' for position, sql in enumerate(columns))
    return (
        f"(select name::integer as position, v from (select {items} from {table}) "
        "unpivot (v for name in (columns(*))))"
    )


def value_counts(
    db: DuckDBPyConnection, table: str, columns: Sequence[str]
) -> list[dict[str, int]]:
    """The rows with each value of each column, in the order of the values."""
    counts: list[dict[str, int]] = [{} for _ in columns]
    if columns:
        query = f"select position, v, count(*) from {stacked_cells(table, columns)} group by all"
        for position, value, rows in db.sql(f"{query} order by all").fetchall():
            counts[position][value] = rows
    return counts


def in_scans(db: DuckDBPyConnection, table: str, count: int) -> Iterator[slice]:
    """Which of `count` columns to scan together: all, unless the table is long for its width.

    Stacking a million cells costs about what a query of its own does.
    """
    if count > 1:
        (rows,) = db.sql(f"select count(*) from {table}").fetchall()[0]
        if rows < 1000 * (500 + count):
            yield slice(0, count)
            return
    yield from (slice(position, position + 1) for position in range(count))
