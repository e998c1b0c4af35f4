"""The nearest type that DuckDB 1.2 has, for each type that can pass through from a user's file."""

from typing import Any

from census_weights.common.sql import identifier

_OLD = {
    *("boolean", "float", "double", "decimal", "varchar", "blob", "bit", "uuid", "enum"),
    *(f"{sign}{size}" for sign in ("", "u") for size in ("tinyint", "smallint", "integer")),
    *("bigint", "ubigint", "hugeint", "uhugeint"),
    *("date", "interval", "time", "time with time zone", "timestamp with time zone"),
    *("timestamp", "timestamp_s", "timestamp_ms", "timestamp_ns"),
}
_NEAREST = {"timestamptz_ns": "TIMESTAMP WITH TIME ZONE", "time_ns": "TIME", "variant": "JSON"}


def older_type(kind: Any) -> str | None:
    """The type to store `kind` as, or None if it can stay. What has no near type becomes text."""
    if kind.id in _OLD:
        return None
    if kind.id not in ("list", "array", "map", "struct", "union") or not kind.children:
        return _NEAREST.get(kind.id, "VARCHAR")
    children = [(name, child) for name, child in kind.children if name not in ("size", "")]
    if kind.id == "struct":
        children = kind.children
    older = [older_type(child) for _, child in children]
    if not any(older):
        return None
    types = [new or str(child) for new, (_, child) in zip(older, children, strict=True)]
    if kind.id in ("list", "array"):
        return f"{types[0]}[]"
    if kind.id == "map":
        return f"MAP({', '.join(types)})"
    fields = (f"{identifier(name)} {new}" for (name, _), new in zip(children, types, strict=True))
    return f"{kind.id.upper()}({', '.join(fields)})"
