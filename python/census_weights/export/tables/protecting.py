"""Counts each cell and adds its noise. No true figure leaves this module but an exact one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

from census_weights.export.labels import as_number
from census_weights.export.tables.planning import Classification, Plan, numbered_records
from census_weights.export.tables.secret import Secret
from census_weights.methods.cell_key import Noise, round_figures, weighted_figures

# The codes of a row or column. A margin has fewer codes than the axis has variables.
Heading = tuple[str | None, ...]


@dataclass(frozen=True)
class Protected:
    """`figures` has a row per heading of `rows`, and a column per heading of `columns`."""

    plan: Plan
    rows: list[Heading]
    columns: list[Heading]
    figures: NDArray[np.int64]

    @property
    def percentages(self) -> NDArray[np.float64]:
        """Of the published total, which is first on each axis. Noise can put a figure above it."""
        totals = {"row": self.figures[:, :1], "column": self.figures[:1]}
        total = totals.get(self.plan.table.percent or "", self.figures[:1, :1])
        return np.minimum(100 * self.figures / np.where(total > 0, total, np.nan), 100).round(1)


def store_record_keys(database: DuckDBPyConnection, unit: str, secret: Secret) -> None:
    """Give each record 60 bits that depend on the secret and on who it is, and on nothing else.

    Without a `person_id`, members of one sex and age share a key, since only the order of rows
    could tell them apart. Someone who lives alone has the household's key, so that one set of
    records has one figure, whichever unit counts it.
    """
    member = "''"
    if unit == "person":
        member = "concat(sex, '/', age)"
        if "person_id" in database.table("weighted_persons").columns:
            member = f"coalesce('#' || person_id, {member})"
    identity = (
        f"concat(strlen(household_id), ':', household_id, if(household_size = 1, '', {member}))"
    )
    database.execute(
        f"""create temporary table {unit}_keys as
        select _record, ('0x' || left(sha256(? || {identity}), 15))::bigint as key
        from {numbered_records(database, unit)}""",
        [secret.record_salt],
    )


def exact_cells(
    database: DuckDBPyConnection, unit: str, variables: list[Classification] | None
) -> list[int]:
    """The key sums of the cells of `variables`, and of all their margins.

    A cell is known by its records, so it is exact in any table, whatever `subset` selects it.
    """
    if variables is None:
        return []
    codes = {f"_code_{index}": item.sql for index, item in enumerate(variables)}
    found = database.sql(f"""
        with cells as (
            select {"".join(f"{sql} as {name}, " for name, sql in codes.items())} sum(key) as key
            from {numbered_records(database, unit)} inner join {unit}_keys using (_record)
            group by all
        )
        select (sum(key) % {2**60})::bigint from cells
        {f"group by cube ({', '.join(codes)})" if codes else ""}""")
    return [key_sum for (key_sum,) in found.fetchall()]


def protect(
    database: DuckDBPyConnection, plan: Plan, secret: Secret, noise: Noise, exact: list[int]
) -> Protected:
    """Every cell and margin, each with the noise of its own records unless it is `exact`."""
    rows, columns = plan.aliases
    margins = ", ".join(f"rollup ({', '.join(axis)})" for axis in (rows, columns) if axis)
    # Sums of decimals are exact, so they do not depend on the table or on the order of the records.
    cells = database.sql(f"""
        with cells as (
            select
                {", ".join(rows + columns)},
                count(*) as records,
                sum(weight::decimal(18, 9)) as weight,
                sum(key) as key_sum
            from ({plan.classified}) inner join {plan.table.unit}_keys using (_record)
            group by all
        )
        select
            {_heading(rows)} as row_heading,
            {_heading(columns)} as column_heading,
            sum(records)::bigint as records,
            sum(weight)::double as weight,
            (sum(key_sum) % {2**60})::bigint as key_sum
        from cells
        group by {margins}""").to_arrow_table()
    counts, keys = cells["records"].to_numpy(), secret.cell_keys(cells["key_sum"].to_pylist())
    noisy = noise.perturb(counts, keys[:, 0])
    figures = round_figures(weighted_figures(noisy, counts, cells["weight"].to_numpy()), keys[:, 1])
    is_exact = np.isin(cells["key_sum"].to_numpy(), np.array(exact, np.int64))
    figures[is_exact] = np.rint(cells["weight"].to_numpy()[is_exact])

    # The layout follows from the published figures alone. A row of zeros would otherwise show
    # that somebody is in it.
    shown = cells.filter(figures > 0)
    row_headings, row_of = _arranged(shown["row_heading"].to_pylist(), plan.rows)
    column_headings, column_of = _arranged(shown["column_heading"].to_pylist(), plan.columns)
    grid = np.zeros((len(row_headings), len(column_headings)), np.int64)
    grid[row_of, column_of] = figures[figures > 0]
    return Protected(plan, row_headings, column_headings, grid)


def _heading(axis: list[str]) -> str:
    if not axis:
        return "[]::varchar[]"
    depth = " - ".join([str(len(axis)), *(f"grouping({alias})" for alias in axis)])
    return f"list_slice([{', '.join(axis)}], 1, {depth})"


def _arranged(
    codes: list[list[str | None]], axis: list[Classification]
) -> tuple[list[Heading], list[int]]:
    """The headings in order, each margin before its parts, and the position of each of `codes`."""
    found = list(map(tuple, codes))
    headings = {heading[:depth] for heading in set(found) for depth in range(len(heading) + 1)}
    ordered = sorted(headings | {()}, key=lambda heading: list(map(_rank, heading, axis)))
    position = {heading: index for index, heading in enumerate(ordered)}
    return ordered, [position[heading] for heading in found]


def _rank(code: str | None, variable: Classification) -> tuple[Any, ...]:
    if code is None:
        return (4,)
    if code in variable.order:
        return 0, variable.order.index(code)
    if code in variable.labels.missing:
        return 3, code
    number = as_number(code)
    return (2, code.casefold(), code) if number is None else (1, number, code)
