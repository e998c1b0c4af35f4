"""Finds the texts of some keys, such as every path or expression, wherever settings hold them."""

from collections.abc import Collection, Iterator
from typing import Any


def texts_under(keys: Collection[str], value: Any, key: str = "") -> Iterator[str]:
    """`value` is settings as plain mappings and lists."""
    if isinstance(value, dict):
        for name, item in value.items():
            yield from texts_under(keys, item, name)
    elif isinstance(value, list):
        for item in value:
            yield from texts_under(keys, item, key)
    elif isinstance(value, str) and key in keys:
        yield value
