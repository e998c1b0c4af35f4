"""Users' text, expressions and columns in SQL: quoting, so that text stays text, and numbers."""

import json

from duckdb import DuckDBPyConnection


def literal(text: object) -> str:
    """The SQL string literal of `text`."""
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    """The quoted SQL identifier of `name`."""
    return '"' + name.replace('"', '""') + '"'


def enclosed(expression: str) -> str:
    """In brackets, after a line break that ends any comment which it closes with."""
    return f"({expression}\n)"


def as_double(expression: str) -> str:
    """A user's expression as a double, in which NaN is null."""
    return f"nullif(cast({enclosed(expression)} as double), 'nan')"


def is_number_id(type_id: str) -> bool:
    """Whether a DuckDB type, given by its `id`, holds numbers."""
    return type_id.endswith(("int", "integer", "decimal", "float", "double"))


def tables_read(db: DuckDBPyConnection, query: str) -> set[tuple[str, str]]:
    """The schema and name of every table in a query, as DuckDB parses it. A CTE has no schema."""
    [(tree,)] = db.execute("select json_serialize_sql(?)", [query]).fetchall()
    found, pending = set(), [json.loads(tree)]
    if pending[0]["error"]:
        raise ValueError(pending[0]["error_message"])
    while pending:
        item = pending.pop()
        if isinstance(item, dict) and item.get("type") == "BASE_TABLE":
            found.add((item.get("schema_name", ""), item["table_name"]))
        if isinstance(item, dict | list):
            pending += item.values() if isinstance(item, dict) else item
    return found
