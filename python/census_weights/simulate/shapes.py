"""How a simulated country is divided into departments and segments."""

from dataclasses import dataclass

import numpy as np

from census_weights.common.errors import CensusError
from census_weights.simulate.tables import Array, apportion

MIN_PERSONS = 1_000
MAX_PERSONS = 2_000_000_000


@dataclass(frozen=True)
class Shape:
    """Department shares in per cent, the capital first, and the mean segment at full size."""

    shares: tuple[float, ...]
    persons_per_segment: int

    def department_sizes(self, persons: int) -> Array:
        """A small country has fewer and more equal departments, so that each can be weighted."""
        if not MIN_PERSONS <= persons <= MAX_PERSONS:
            raise CensusError(
                f"Cannot simulate {persons:,} persons. Ask for {MIN_PERSONS:,} to {MAX_PERSONS:,}."
            )
        shares = np.array(self.shares[: persons // MIN_PERSONS])
        return apportion(persons, np.maximum(shares / shares.sum() * persons, 3_000))

    def segment_size(self, persons: int) -> float:
        """A small country has smaller segments, so that there are enough of them to map."""
        return float(np.interp(persons, [150_000, 1_000_000], [320, self.persons_per_segment]))


SHAPES = {
    "uruguay": Shape(
        (37, 2.2, 17.5, 2.6, 3.9, 1.8, 0.8, 2, 1.7, 6, 3.5, 1.6, 3.1, 2.3, 4, 3.4, 2.4, 2.8, 1.4),
        778,
    ),
    "brazil": Shape(
        (20, 10, 8, 7, 6, 5.5, 4.5, 4.5, 4, 4, 3.5, 3.5, *[2] * 6, *[7.5 / 9] * 9), 444
    ),
}
