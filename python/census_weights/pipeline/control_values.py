"""Turns the users' columns into long rows: what each household adds to each further total."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse

from census_weights.dbt_support.duckdb_setup import memory_bytes
from census_weights.methods.arrays import Floats
from census_weights.pipeline.control_records import Group, code_columns, evaluated, value_columns
from census_weights.pipeline.departments import Part, collect, side_by_side
from census_weights.settings.controls import Control

CONTRIBUTIONS = pa.schema(
    {"household_key": pa.int32(), "group_key": pa.int32(), "value": pa.float64()}
)
RUN_HOUSEHOLDS = 1 << 15
# A member's value is split into whole multiples of these shares of the control's `magnitude`. Each
# part adds up without rounding, so in any order, and together they keep more digits than a double.
COARSE_STEP, FINE_STEP = 2.0**-30, 2.0**-61


Numbers = NDArray[np.integer[Any]]
Entries = tuple[Numbers, Numbers, NDArray[Any]]
"""Some records' households, their rows of `control_groups`, and their values."""


@dataclass(frozen=True)
class Totals:
    """A control's rows of `control_groups`."""

    unit: str
    group_keys: dict[Group, int]
    magnitude: float


def control_contributions(
    session: DuckDBPyConnection,
    records: Mapping[str, DuckDBPyRelation],
    households: DuckDBPyRelation,
    groups: DuckDBPyRelation,
    controls: Mapping[str, Control],
) -> DuckDBPyRelation:
    """A row per household and row of `groups` to which it adds anything but 0, in that order."""
    usable = groups.filter("problem is null").aggregate(
        "control, list((group_values, group_key)), max(magnitude)"
    )
    totals = {
        name: Totals(controls[name].unit, {tuple(group): key for group, key in keys}, magnitude)
        for name, keys, magnitude in usable.fetchall()
    }
    of_unit: dict[str, dict[str, Control]] = {}
    for name in totals:
        of_unit.setdefault(controls[name].unit, {})[name] = controls[name]
    values = {unit: evaluated(records[unit], own) for unit, own in of_unit.items()}

    def parts() -> Iterator[Part]:
        for firsts, tables in _readings(session, households, values) if values else ():
            units = [Records(tables.pop(unit), of_unit[unit], totals, firsts) for unit in values]
            work = partial(_household_sums, units, totals)
            yield from side_by_side(session, work, firsts, lambda _: RUN_HOUSEHOLDS)
            del units, work

    return collect(session, "contributions", CONTRIBUTIONS, parts())


def _readings(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    values: Mapping[str, DuckDBPyRelation],
) -> Iterator[tuple[range, dict[str, pa.Table]]]:
    """The first key of each run of households, and their records by unit.

    The records are in no order, so a reading takes as many households as memory allows.
    """
    [(first, last)] = households.aggregate("min(household_key), max(household_key)").fetchall()
    if first is None:
        return
    size = _households_at_once(session, sum(len(rows.columns) for rows in values.values()))
    for start in range(first, last + 1, size):
        within = f"household_key between {start} and {start + size - 1}"
        yield (
            range(start, min(start + size, last + 1), RUN_HOUSEHOLDS),
            {unit: rows.filter(within).to_arrow_table() for unit, rows in values.items()},
        )


def _households_at_once(session: DuckDBPyConnection, columns: int) -> int:
    return max(memory_bytes(session) // (200 + 24 * columns), 1)


class Records:
    """The evaluated records of one unit, to be taken a run of households at a time."""

    def __init__(
        self,
        table: pa.Table,
        controls: Mapping[str, Control],
        totals: Mapping[str, Totals],
        firsts: range,
    ) -> None:
        self._firsts, self._households = firsts, table["household_key"].to_numpy()
        runs = ((self._households - firsts.start) // firsts.step).astype(np.uint16)
        self._order = np.argsort(runs, kind="stable").astype(np.int32)
        self._ends = np.r_[0, np.bincount(runs, minlength=len(firsts)).cumsum()]
        codes, combinations = code_columns(controls.values()), cache(partial(_combinations, table))
        self._controls = {}
        for name, column in value_columns(controls).items():
            numbers, groups = combinations(*(codes[by.lower()] for by in controls[name].by))
            keys = np.array([totals[name].group_keys.get(group, 0) for group in groups], np.int32)
            self._controls[name] = table[column].to_numpy(), numbers, keys

    def entries(self, first: int) -> Iterator[tuple[str, Entries]]:
        """By control, the run's records that add to a total. Its households are counted from 0."""
        run = self._firsts.index(first)
        records = self._order[self._ends[run] : self._ends[run + 1]].astype(np.intp)
        for name, (values, numbers, keys) in self._controls.items():
            own = records.take((values.take(records) != 0).nonzero()[0])
            groups = keys.take(numbers.take(own))
            if not groups.all():
                own, groups = own[groups > 0], groups[groups > 0]
            yield name, (self._households.take(own) - first, groups, values.take(own))


def _combinations(table: pa.Table, *columns: str) -> tuple[Numbers, list[Group]]:
    """Each record's number among the combinations of codes that occur, and those."""
    numbers: Numbers = np.zeros(len(table), np.uint8)
    groups: list[Group] = [()]
    for column in columns:
        encoded = table[column].dictionary_encode("encode").combine_chunks()
        codes = encoded.dictionary.to_pylist()
        numbers, pairs = pd.factorize(numbers * np.int64(len(codes)) + encoded.indices.to_numpy())
        groups = [(*groups[pair // len(codes)], codes[pair % len(codes)]) for pair in pairs]
    return numbers.astype(np.min_scalar_type(len(groups))), groups


def _household_sums(
    units: Sequence[Records], totals: Mapping[str, Totals], first: int
) -> Iterator[Part]:
    found = dict(entries for records in units for entries in records.entries(first))
    coarse, fine = [], []
    for name in sorted(found):
        households, groups, values = found.pop(name)
        if totals[name].unit == "person" and values.dtype != bool:
            whole = _multiples(values, totals[name].magnitude * COARSE_STEP)
            if (rest := _multiples(values - whole, totals[name].magnitude * FINE_STEP)).any():
                fine.append((households, groups, rest))
            values = whole
        coarse.append((households, groups, values))
    shape = RUN_HOUSEHOLDS, 1 + max(groups.max(initial=0) for _, groups, _ in coarse)
    sums = _added(coarse, shape) + _added(fine, shape) if fine else _added(coarse, shape)
    sums.eliminate_zeros()
    rows = sums.tocoo(copy=False)
    yield {"household_key": rows.row + first, "group_key": rows.col, "value": rows.data}


def _multiples(values: Floats, step: float) -> Floats:
    return np.rint(values / step) * step


def _added(entries: Sequence[Entries], shape: tuple[int, int]) -> sparse.csr_array:
    households, groups, values = zip(*entries, strict=True)
    places = np.concatenate(households), np.concatenate(groups)
    return sparse.csr_array((np.concatenate(values, dtype=np.float64), places), shape)
