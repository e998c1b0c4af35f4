"""Reads a table of counts as statistical offices print it."""

from collections.abc import Collection

from census_weights.inputs.context import Reading, Table
from census_weights.inputs.mapping import Mapped, map_table
from census_weights.inputs.wide import lengthen


def map_published(reading: Reading, table: Table, taken: Collection[str]) -> Mapped:
    return map_table(*lengthen(reading, table), taken)
