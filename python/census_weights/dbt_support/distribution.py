"""What the plugin and the Python models know of a cluster: that there may be one."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from duckdb import DuckDBPyConnection, DuckDBPyRelation

Rows = list[tuple[Any, ...]]


class Distributor(Protocol):
    def attach(self, connection: DuckDBPyConnection) -> None:
        """Take note of the working database, which dbt has just opened."""

    def rows_by_part(self, query: str) -> Rows: ...


_active: list[Distributor] = []


@contextmanager
def distributing(distributor: Distributor) -> Iterator[None]:
    _active.append(distributor)
    try:
        yield
    finally:
        _active.pop()


def distributor() -> Distributor | None:
    return _active[-1] if _active else None


def rows_by_part(summary: DuckDBPyRelation) -> Rows:
    """The rows of an aggregate over the records, for the caller to combine.

    On a cluster each part of the country gives its own; on one machine there is one part.
    """
    return (
        active.rows_by_part(summary.sql_query())
        if (active := distributor())
        else summary.fetchall()
    )
