"""Quality marks that follow from the published figure, and from how hard its area was to count.

A cell's own standard error, or a mark for too few households, would tell how many records it has.
So the error comes from a variance function whose constants belong to the whole census or, rounded
to a power of 2, to the whole area that the cell is in.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

from census_weights.common.places import AREAS
from census_weights.common.sql import enclosed
from census_weights.export.tables.planning import Classification, Plan
from census_weights.export.tables.protecting import Heading, Protected
from census_weights.release.reading import complete_tables


@dataclass(frozen=True)
class Band:
    quality: str
    mark: str
    cv_from: float


@dataclass(frozen=True)
class VarianceFunction:
    """A figure's variance is `noise` + `slope` × the figure. Under `least` it is not rated."""

    noise: float
    slope: float
    least: float


def read_bands(database: DuckDBPyConnection) -> list[Band]:
    found = database.sql("select quality, cv_from from cv_bands order by cv_from").fetchall()
    return [Band(name, chr(ord("a") + index), cv) for index, (name, cv) in enumerate(found)]


def variance_function(
    database: DuckDBPyConnection, unit: str, noise_variance: float, min_households: int
) -> VarianceFunction:
    """That of a count of whole households, each missed by chance, with no help from calibration."""
    size = _size(unit)
    constants = database.sql(f"""
        select
            {noise_variance} * power(sum(weight * {size}) / sum({size}), 2),
            sum((1 - sampling_fraction) * power(weight * {size}, 2)) / sum(weight * {size}),
            {min_households} * avg(weight * {size})
        from weighted_households""").fetchall()[0]
    # Two digits say nothing about any record, and do not vary with the order of the sums.
    return VarianceFunction(*(float(f"{value:.2g}") for value in constants))


def rate(
    database: DuckDBPyConnection,
    table: Protected,
    census: VarianceFunction,
    noise_variance: float,
    bands: list[Band],
) -> NDArray[np.intp]:
    """The position in `bands` of each figure's coefficient of variation.

    No area is rated better than the census, which would point to those that hold an institution.
    """
    figures = table.figures.astype(float)
    square_weight, slope, relative = _area_constants(database, table)
    in_area = noise_variance * square_weight + slope * figures + relative * figures**2
    variance = np.maximum(census.noise + census.slope * figures, in_area)
    cv = 100 * np.sqrt(variance) / np.maximum(figures, 1)
    found = np.searchsorted([band.cv_from for band in bands], cv, side="right") - 1
    return np.where(figures < census.least, len(bands) - 1, found)


def _size(unit: str) -> str:
    return "household_size" if unit == "person" else "1"


def _area_constants(database: DuckDBPyConnection, table: Protected) -> NDArray[np.float64]:
    """Three grids like that of the figures. They are 0 where the area is the whole census."""
    plan = table.plan
    in_rows, in_columns = (_places(database, plan, axis) for axis in (plan.rows, plan.columns))
    grids = np.zeros((3, *table.figures.shape))
    if not (in_rows or in_columns or plan.table.subset):
        return grids
    _store_parts(database, plan, in_rows, in_columns)
    rows, columns = _by_area(table.rows, in_rows), _by_area(table.columns, in_columns)
    found: dict[tuple[Heading, Heading], list[float]] = {}
    for depths in product({len(area) for area in rows}, {len(area) for area in columns}):
        if any(depths) or plan.table.subset:
            found |= dict(_constants(database, *depths))
    for (row_area, own_rows), (column_area, own_columns) in product(rows.items(), columns.items()):
        if constants := found.get((row_area, column_area)):
            grids[np.ix_(range(3), own_rows, own_columns)] = np.reshape(constants, (3, 1, 1))
    return grids


def _places(database: DuckDBPyConnection, plan: Plan, axis: list[Classification]) -> list[int]:
    """The positions of the variables that say where a record is: those that split no segment."""

    def splits_a_segment(sql: str) -> bool:
        query = f"""
            select 1 from {plan.source} group by department, segment_id
            having min([{sql}]) != max([{sql}]) limit 1"""
        return bool(database.sql(query).fetchall())

    return [
        position
        for position, item in enumerate(axis)
        if item.labels.name in ("department", *AREAS) or not splits_a_segment(item.sql)
    ]


def _by_area(headings: list[Heading], places: list[int]) -> dict[Heading, list[int]]:
    """The positions of the headings, under the codes that they have of places."""
    areas: dict[Heading, list[int]] = {}
    for position, heading in enumerate(headings):
        area = tuple(heading[place] for place in places if place < len(heading))
        areas.setdefault(area, []).append(position)
    return areas


def _store_parts(
    database: DuckDBPyConnection, plan: Plan, in_rows: list[int], in_columns: list[int]
) -> None:
    """Sums by area and stratum, over all households of the segments that the table reaches."""
    complete_tables(database)
    rows, columns = (
        f"[{', '.join(axis[place].sql for place in places)}]::varchar[]"
        for axis, places in ((plan.rows, in_rows), (plan.columns, in_columns))
    )
    database.execute(f"""
        create or replace temporary table _parts as
        with records as (
            select distinct
                household_key, department, segment_id, {_size(plan.table.unit)} as size,
                {rows} as row_area, {columns} as column_area
            from {plan.source}
        ),
        reached as (
            select distinct department, segment_id from {plan.source}
            where {enclosed(plan.table.subset or "true")}
        )
        select
            row_area, column_area, stratum,
            sum(size) as records,
            fsum(weight * size) as total,
            fsum(residual_factor * power(weight * size, 2)) as squares
        from records
        semi join reached using (department, segment_id)
        inner join _households using (household_key)
        group by all""")


def _constants(
    database: DuckDBPyConnection, row_depth: int, column_depth: int
) -> Iterator[tuple[tuple[Heading, Heading], list[float]]]:
    """Of each area: its squared mean weight, and its variance per unit and per squared unit.

    The last is the error of how many were missed, which moves all its figures in proportion.
    """
    found = database.sql(f"""
        with strata as (
            select
                (row_area[:{row_depth}], column_area[:{column_depth}]) as area, stratum,
                sum(records) as records, fsum(total) as total, fsum(squares) as squares
            from _parts group by all
        ),
        rates as (
            select rate_key, fsum(deviation * deviation) as variance
            from variance_sources group by all
        ),
        effects as (
            select area, rate_key, fsum(loading * total) as effect
            from strata inner join variance_loadings using (stratum) group by all
        ),
        from_rates as (
            select area, fsum(variance * effect * effect) as variance
            from effects inner join rates using (rate_key) group by all
        ),
        areas as (
            select
                area,
                power(fsum(total) / sum(records), 2) as square_weight,
                fsum(squares) / fsum(total) filter (not is_certainty) as slope,
                (
                    fsum((count_factor - centring_factor) * total * total)
                    + coalesce(any_value(from_rates.variance), 0)
                ) / power(fsum(total), 2) as relative
            from strata
            inner join variance_strata using (stratum)
            left join from_rates using (area)
            group by area
        )
        select area, list_transform(
            [square_weight, slope, relative],
            lambda value: case when value > 0 then power(2, round(log2(value))) else 0 end
        )
        from areas""")
    for (rows, columns), constants in found.fetchall():
        yield (tuple(rows), tuple(columns)), constants
