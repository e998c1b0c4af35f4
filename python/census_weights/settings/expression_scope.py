"""What the value of a user's SQL expression depends on, besides the columns of its own row."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

import duckdb

from census_weights.common.sql import enclosed

# These are written like columns.
_CLOCKS = {"current_date", "current_time", "current_timestamp", "localtime", "localtimestamp"}
# These read the clock or the environment, though DuckDB does not say so of every form of them.
_OUTSIDE = {
    *("age", "ago", "getenv", "current_localtime", "current_localtimestamp"),
    *("pg_conf_load_time", "pg_postmaster_start_time"),
}


def reads_other_rows(sql: str) -> bool:
    """Whether it has a window or a subquery."""
    return any(node.get("class") in ("WINDOW", "SUBQUERY") for node in _nodes(sql))


def is_repeatable(sql: str) -> bool:
    """Whether the same records always give it the same value, in one time zone.

    A subquery may read any file.
    """
    for node in _nodes(sql):
        column, function = (node.get("column_names") or [""])[-1], node.get("function_name")
        if node.get("error") or node.get("class") == "SUBQUERY" or column.lower() in _CLOCKS:
            return False
        if function and function.lower() in _unstable_functions():
            return False
    return True


def _nodes(sql: str) -> Iterator[dict[str, Any]]:
    query = f"select {enclosed(sql)}"
    with _parser().cursor() as db:
        [(tree,)] = db.execute("select json_serialize_sql(?)", [query]).fetchall()
    waiting = [json.loads(tree)]
    while waiting:
        item = waiting.pop()
        if isinstance(item, dict):
            yield item
        if isinstance(item, dict | list):
            waiting += item.values() if isinstance(item, dict) else item


@cache
def _parser() -> duckdb.DuckDBPyConnection:
    """Opening a database takes far longer than parsing an expression."""
    return duckdb.connect(config={"threads": 1})


@cache
def _unstable_functions() -> set[str]:
    # `+`, `-` and `year` have a form that depends on the time zone, and on nothing else.
    query = """
        select function_name from duckdb_functions() group by function_name
        having bool_and(stability != 'CONSISTENT') or bool_or(stability = 'VOLATILE')"""
    with _parser().cursor() as db:
        return _OUTSIDE | {name for (name,) in db.sql(query).fetchall()}
