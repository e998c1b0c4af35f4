"""Turns the users' columns into long rows: what each household adds to each further total."""

from collections.abc import Iterator, Mapping

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.sql import as_double, enclosed, identifier, literal
from census_weights.pipeline.expressions import is_condition
from census_weights.settings.controls import Control

NO_ROWS = "select 0 as household_key, 0 as group_key, cast(0 as double) as value where false"
# Numbers are added as integers, whose sum does not depend on their order: this many to a control's
# `magnitude`, which keeps more digits of its largest value than a double has.
STEPS = 2.0**61


def value_sql(records: DuckDBPyRelation, control: Control) -> tuple[str, bool]:
    """A record's value, in which NaN is null, and whether that is a condition."""
    if control.sql.strip() == "1":
        return "true", True
    if is_condition(records, control.sql):
        return enclosed(control.sql), True
    return as_double(control.sql), False


def control_contributions(
    session: DuckDBPyConnection,
    records: Mapping[str, DuckDBPyRelation],
    households: DuckDBPyRelation,
    groups: DuckDBPyRelation,
    controls: Mapping[str, Control],
) -> DuckDBPyRelation:
    """A row per household and row of `groups` to which it adds anything but 0.

    Controls share a pass over the records unless they divide a household's members differently.
    """
    usable = groups.filter("problem is null")
    magnitudes = dict(usable.aggregate("control, max(magnitude)").fetchall())
    shared = {column.lower() for column in records["household"].columns}
    passes: dict[tuple[str, ...], dict[str, Control]] = {}
    for name in sorted(magnitudes):
        control = controls[name]
        dividing = sorted({column.lower() for column in control.by} - shared)
        passes.setdefault((control.unit, *dividing), {})[name] = control

    parts = [NO_ROWS]
    for number, ((unit, *_), own) in enumerate(passes.items()):
        by = sorted({column.lower() for control in own.values() for column in control.by})
        table = f"control_sums_{number}"
        for index, within in enumerate(_slices(session, households, len(own))):
            sums = _household_sums(records[unit], unit, by, own, magnitudes, within)
            start = "insert into {}" if index else "create or replace temporary table {} as"
            session.execute(f"{start.format(table)} {sums.sql_query()}")
        parts.append(_long_rows(table, by, own))
    return session.sql(f"with groups as ({usable.sql_query()}) {' union all '.join(parts)}")


def _slices(
    session: DuckDBPyConnection, households: DuckDBPyRelation, controls: int
) -> Iterator[str]:
    """Conditions on `household_key`, each for as many households as memory can sum at once."""
    query = "select parse_formatted_bytes(current_setting('memory_limit'))"
    size = max(session.sql(query).fetchall()[0][0] // (200 + 24 * controls), 1)
    [keys] = households.aggregate("min(household_key), max(household_key)").fetchall()
    for first in range(keys[0] or 1, (keys[1] or 1) + 1, size):
        yield f"household_key between {first} and {first + size - 1}"


def _household_sums(
    records: DuckDBPyRelation,
    unit: str,
    by: list[str],
    controls: Mapping[str, Control],
    magnitudes: Mapping[str, float],
    within: str,
) -> DuckDBPyRelation:
    """A row per household and value of `by` (g0, g1, …), with a sum per control (v0, v1, …)."""
    keys = ["household_key", *(f"g{index}" for index in range(len(by)))]
    columns = [f"{identifier(column)} as g{index}" for index, column in enumerate(by)]
    sums = []
    for index, (name, control) in enumerate(controls.items()):
        value, is_counted = value_sql(records, control)
        columns.append(f"{value} as v{index}")
        step = f"cast({literal(magnitudes[name] / STEPS)} as double)"
        # Only a record outside every group that has a total can be too large for the cast.
        total = f"cast(sum(try_cast(v{index} / {step} as bigint)) as double) * {step}"
        if is_counted:
            total = f"cast(count(nullif(v{index}, false)) as integer)"
        sums.append(f"{total} as v{index}")
    evaluated = records.select(", ".join(["household_key", *columns])).filter(within)
    if unit == "person":
        evaluated = evaluated.aggregate(", ".join(keys + sums), ", ".join(keys))
    return evaluated.order("household_key")


def _long_rows(sums: str, by: list[str], controls: Mapping[str, Control]) -> str:
    """A household's rows come together, which halves the time of every later join on its key."""
    codes = [f"cast(g{index} as varchar)" for index in range(len(by))]
    keys = ", ".join(f"k{index}" for index in range(len(controls)))
    values = ", ".join(f"cast(v{index} as double)" for index in range(len(controls)))
    matches = [f"{code} is not distinct from c{index}" for index, code in enumerate(codes)]
    return f"""
        select * from (
            select household_key, unnest([{keys}]) as group_key, unnest([{values}]) as value
            from {sums} inner join ({_group_keys(sums, by, controls)})
                on {" and ".join(["true", *matches])})
        where group_key is not null and value != 0"""


def _group_keys(sums: str, by: list[str], controls: Mapping[str, Control]) -> str:
    """Each combination of the codes of `by` (c0, c1, …), with its group by control (k0, k1, …)."""
    codes = [f"cast(g{index} as varchar) as c{index}" for index in range(len(by))]
    matched, keys = [], []
    for index, (name, control) in enumerate(controls.items()):
        own = ", ".join(f"c{by.index(column.lower())}" for column in control.by)
        matched.append(f"select *, {literal(name)} as name, [{own}]::varchar[] as own from codes")
        keys.append(f"max(group_key) filter (control = {literal(name)}) as k{index}")
    return f"""
        with codes as (select distinct {", ".join(["0 as _", *codes])} from {sums})
        select {", ".join([*(f"c{index}" for index in range(len(by))), *keys])}
        from ({" union all ".join(matched)})
        inner join groups on name = control and own is not distinct from group_values
        group by all"""
