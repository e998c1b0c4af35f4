"""The Arrow tables that the simulator's steps hand to each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Array = NDArray[Any]
SEXES = ("male", "female")


@dataclass(frozen=True)
class Population:
    """Households and their members, in the same order.

    Columns that start with `_` are known to the simulator alone and never reach a census file:
    `_household` is a person's row in `households`, `_segment` a household's row in the segments.
    """

    households: pa.Table
    persons: pa.Table

    def of_members(self, name: str) -> Array:
        """A household column, repeated for each member."""
        return values(self.households, name)[values(self.persons, "_household")]

    def where(self, chosen: Array) -> "Population":
        """The chosen households with their members."""
        persons = self.persons.filter(chosen[values(self.persons, "_household")])
        rows = (np.cumsum(chosen, dtype=np.int32) - 1)[values(persons, "_household")]
        return Population(self.households.filter(chosen), with_columns(persons, _household=rows))

    def with_suffix(self, suffix: str) -> "Population":
        """The same people under longer household identifiers."""

        def renamed(table: pa.Table) -> pa.Table:
            ids = pc.binary_join_element_wise(table["household_id"].cast(pa.string()), suffix, "")
            return with_columns(table, household_id=ids)

        return Population(renamed(self.households), renamed(self.persons))


def values(table: pa.Table, name: str) -> Array:
    """A column as numpy; a labelled column gives its codes."""
    column = table[name].combine_chunks()
    return (column.indices if pa.types.is_dictionary(column.type) else column).to_numpy(False)


def labelled(codes: Array, labels: Sequence[str], missing: Array | None = None) -> pa.Array:
    """Text stored as codes into `labels`."""
    kind = np.int8 if len(labels) < 128 else np.int32
    indices = pa.array(codes.astype(kind), mask=missing)
    return pa.DictionaryArray.from_arrays(indices, pa.array(labels, pa.string()))


def repeated(label: str, count: int) -> pa.Array:
    return labelled(np.zeros(count, np.int8), [label])


def padded(numbers: Array, width: int) -> pa.Array:
    """Numbers as codes with leading zeros."""
    return pc.ascii_lpad(pa.array(numbers).cast(pa.string()), width, "0")


def visible(table: pa.Table) -> pa.Table:
    return table.select([name for name in table.column_names if not name.startswith("_")])


def with_columns(table: pa.Table, **columns: Any) -> pa.Table:
    return pa.table(dict(zip(table.column_names, table.columns, strict=True)) | columns)


def apportion(total: int, shares: Array) -> Array:
    """Whole numbers in proportion to `shares` that sum to `total`."""
    return np.diff(np.round(np.cumsum(shares) / shares.sum() * total), prepend=0).astype(np.int64)


def ranks_within(sizes: Array) -> Array:
    """0, 1, ... within each of consecutive groups of these sizes."""
    return np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)


def chance(rng: np.random.Generator, probability: Array) -> Array:
    return rng.random(len(probability), np.float32) < probability


def in_department(department: str, table: pa.Table) -> pa.Table:
    return table.add_column(0, "department", repeated(department, len(table)))


def identified(people: Population, department: str, first: int = 1) -> Population:
    """The population with its department, and household identifiers counted from `first`."""
    serial = padded(np.arange(first, first + len(people.households)), 8)
    ids = pc.binary_join_element_wise(department, serial, "-")
    households = in_department(department, people.households).add_column(0, "household_id", ids)
    persons = people.persons.add_column(0, "household_id", ids.take(people.persons["_household"]))
    return Population(households, persons)
