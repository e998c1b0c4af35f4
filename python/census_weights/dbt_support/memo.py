"""Lets the Python models of one dbt command share what each would read from the same tables.

A command builds a table once, before any model reads it, so nothing here can go stale. The plugin
opens the memo; anywhere else, as in another project or on a worker, it holds nothing.
"""

import re
from collections.abc import Callable, Hashable
from typing import Any

from duckdb import DuckDBPyRelation

Arrays = tuple[Any, ...]
MOST_BYTES = 250_000_000
# DuckDB gives each relation a random one, so that two refs of a table would never look alike.
_ALIAS = re.compile(r"unnamed_relation_[0-9a-f]+")


def query_key(rows: DuckDBPyRelation) -> str:
    return _ALIAS.sub("", rows.sql_query())


class Memo:
    def __init__(self) -> None:
        self.close()

    def open(self) -> None:
        self.close()
        self._room = MOST_BYTES

    def close(self) -> None:
        self._held: dict[Hashable, Arrays] = {}
        self._room = 0

    def recall(self, key: Hashable, read: Callable[[], Arrays]) -> Arrays:
        """What `read` gave for this key, if there was room for it. The arrays must not change."""
        if key in self._held:
            return self._held[key]
        arrays = read()
        if self.has_room(size := sum(array.nbytes for array in arrays)):
            self._held[key], self._room = arrays, self._room - size
            for array in arrays:
                array.flags.writeable = False
        return arrays

    def has_room(self, size: float) -> bool:
        return size < self._room

    def leave(self, key: Hashable, table: Any) -> None:
        """Hold an Arrow table for one later reader, if there is room for it."""
        if self.has_room(table.nbytes):
            self._held[key], self._room = (table,), self._room - table.nbytes

    def pick_up(self, key: Hashable) -> Any:
        """The table that was left under this key, or None. Its room is free again."""
        (table,) = self._held.pop(key, (None,))
        self._room += 0 if table is None else table.nbytes
        return table


MEMO = Memo()
