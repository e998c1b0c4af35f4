"""Quality marks that follow from the published figure alone.

A cell's own standard error, or a mark for too few households, would tell how many records it has.
So the error comes from a variance function whose two constants belong to the whole census.
"""

from dataclasses import dataclass

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray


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

    def bands(self, figures: NDArray[np.int64], bands: list[Band]) -> NDArray[np.intp]:
        """The position in `bands` of each figure's coefficient of variation."""
        cv = 100 * np.sqrt(self.noise + self.slope * figures) / np.maximum(figures, 1)
        found = np.searchsorted([band.cv_from for band in bands], cv, side="right") - 1
        return np.where(figures < self.least, len(bands) - 1, found)


def read_bands(database: DuckDBPyConnection) -> list[Band]:
    found = database.sql("select quality, cv_from from cv_bands order by cv_from").fetchall()
    return [Band(name, chr(ord("a") + index), cv) for index, (name, cv) in enumerate(found)]


def variance_function(
    database: DuckDBPyConnection, unit: str, noise_variance: float, min_households: int
) -> VarianceFunction:
    """That of a count of whole households, each missed by chance, with no help from calibration."""
    size = "household_size" if unit == "person" else "1"
    constants = database.sql(f"""
        select
            {noise_variance} * power(sum(weight * {size}) / sum({size}), 2),
            sum((1 - sampling_fraction) * power(weight * {size}, 2)) / sum(weight * {size}),
            {min_households} * avg(weight * {size})
        from weighted_households""").fetchall()[0]
    # Two digits say nothing about any record, and do not vary with the order of the sums.
    return VarianceFunction(*(float(f"{value:.2g}") for value in constants))
