"""What households add to controls, against sums of exact fractions."""

from collections import defaultdict
from fractions import Fraction

import duckdb
import numpy as np
import pyarrow as pa
import pytest

from census_weights.pipeline.controls import control_groups
from census_weights.settings.controls import Control
from rendering import NO_SIZE_CLASSES, run_models

FIRST, HOUSEHOLDS = 1_000, 900
# Each control, its value of a record, and the groups that have a total.
CONTROLS = {
    "homes": (
        Control(totals="-", unit="household", by=["department", "rooms"]),
        lambda home: 1,
        [("A", "1"), ("A", None), ("B", "2")],
    ),
    "pay": (Control(totals="-", sql="pay"), lambda person: person["pay"], [()]),
    "rooms": (Control(totals="-", unit="household", sql="rooms"), lambda home: home["rooms"], [()]),
    "wages": (
        Control(totals="-", sql="pay", by="job"),
        lambda person: person["pay"],
        [("farm",), (None,)],
    ),
    "well_paid": (
        Control(totals="-", sql="pay > 1", by=["job", "department"]),
        lambda person: (person["pay"] or 0) > 1,
        [("farm", "B"), ("shop", "A"), ("shop", "B")],
    ),
}


def census(seed):
    rng = np.random.default_rng(seed)
    households = [
        {
            "household_key": key,
            "department": "AB"[key > FIRST + 500],
            "rooms": rng.choice([None, 1, 2, 3]),
            "household_size": int(rng.integers(1, 7)),
        }
        for key in range(FIRST, FIRST + HOUSEHOLDS)
    ]
    # Multiples of 2^-40 below 2^21 lose no digit, though their sums as doubles would.
    persons = [
        home
        | {
            "job": rng.choice([None, "farm", "shop"]),
            "pay": rng.choice([None, 0.0, 1, -1, 1]),
        }
        for home in households
        for _ in range(home["household_size"])
    ]
    for person in filter(lambda person: person["pay"], persons):
        person["pay"] *= round(2 ** rng.uniform(20, 61)) / 2**40
    return {"household": households, "person": [persons[i] for i in rng.permutation(len(persons))]}


def totals():
    return [(name, group) for name, (_, _, groups) in CONTROLS.items() for group in groups]


def expected(records):
    sums = defaultdict(Fraction)
    for name, (control, value, groups) in CONTROLS.items():
        for record in records[control.unit]:
            group = tuple(record[by] and str(record[by]) for by in control.by)
            if group in groups:
                sums[record["household_key"], name, group] += Fraction(value(record) or 0)
    return {key: float(total) for key, total in sums.items() if total}


def contributions(records):
    session = duckdb.connect()
    for unit, rows in records.items():
        session.from_arrow(pa.Table.from_pylist(rows)).create(f"enumerated_{unit}s")
    tables = {unit: session.table(f"enumerated_{unit}s") for unit in records}
    given = [
        {"control": name, "group_values": list(group), "file": "-", "row_number": 1, "total": 1.0}
        for name, group in totals()
    ]
    controls = {name: control for name, (control, _, _) in CONTROLS.items()}
    given = session.from_arrow(pa.Table.from_pylist(given))
    groups = control_groups(tables, given, controls)
    session.from_arrow(groups).create("control_groups")
    session.execute(NO_SIZE_CLASSES)
    run_models(session, "control_contributions")
    rows = session.table("control_contributions").fetchall()
    assert rows == sorted(rows)
    names = {g["group_key"]: (g["control"], tuple(g["group_values"])) for g in groups.to_pylist()}
    found = {(household, *names[group]): value for household, group, value in rows}
    assert len(found) == len(rows)
    return found


@pytest.mark.parametrize("seed", range(3))
def test_sums_are_exact_whatever_the_order_of_the_records(seed):
    records = census(seed)
    assert contributions(records) == expected(records)
