"""Lets the Python models of one dbt command share what each would read from the same tables.

A command builds a table once, before any model reads it, so nothing here can go stale. The plugin
opens the memo; anywhere else, as in another project or on a worker, it holds nothing.
"""

from collections.abc import Callable, Hashable
from typing import Any

Arrays = tuple[Any, ...]
MOST_BYTES = 250_000_000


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
        if (size := sum(array.nbytes for array in arrays)) < self._room:
            self._held[key], self._room = arrays, self._room - size
            for array in arrays:
                array.flags.writeable = False
        return arrays


MEMO = Memo()
