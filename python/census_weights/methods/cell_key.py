"""The cell-key method: a cell's noise follows from its count and a key that its records fix."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq
from scipy.special import softmax

from census_weights.methods.arrays import Floats, Integers

SMALLEST_SHOWN = 3
# At this curvature all but the two nearest outcomes have a chance under 1e-12.
_STEEPEST = 15.0


def noise_row(
    count: int, max_noise: int, variance: float, smallest: int = SMALLEST_SHOWN
) -> tuple[Integers, Floats]:
    """The counts that a true `count` may become, and their chances.

    Of all distributions with mean `count` and at most `variance` that avoid the counts between 0
    and `smallest`, this has the greatest entropy. Its logarithm is a parabola in the noise.
    """
    outcomes = np.arange(max(count - max_noise, 0), count + max_noise + 1)
    outcomes = outcomes[(outcomes == 0) | (outcomes >= smallest)]
    noise = outcomes - count
    if not count or noise[0] == 0:
        return np.array([count]), np.ones(1)
    least = 0 if count >= smallest else count * (smallest - count)
    if noise[0] > 0 or noise[-1] <= 0 or variance < least:
        raise ValueError(f"No unbiased noise within these limits hides a count of {count}.")

    def unbiased(curvature: float) -> Floats:
        def chances(slope: float) -> Floats:
            return softmax(slope * noise - curvature * noise**2)

        reach = 4 * _STEEPEST * max_noise
        return chances(brentq(lambda slope: chances(slope) @ noise, -reach, reach, xtol=1e-14))

    def excess(curvature: float) -> float:
        return float(unbiased(curvature) @ noise**2) - variance

    if excess(0) <= 0:
        return outcomes, unbiased(0)
    if excess(_STEEPEST) >= 0:
        return outcomes, unbiased(_STEEPEST)
    return outcomes, unbiased(brentq(excess, 0, _STEEPEST, xtol=1e-14))


@dataclass(frozen=True)
class Noise:
    """A perturbation table: the largest noise and its variance, in records."""

    max_noise: int
    variance: float

    @cached_property
    def rows(self) -> list[tuple[Integers, Floats]]:
        """A row per count from 0. The last is symmetric, and serves all larger counts too."""
        counts = range(self.max_noise + SMALLEST_SHOWN + 1)
        return [noise_row(count, self.max_noise, self.variance) for count in counts]

    def perturb(self, counts: Integers, keys: Floats) -> Integers:
        """The noisy counts. `keys` are uniform between 0 and 1."""
        noisy = counts.copy()
        row_of = np.minimum(counts, len(self.rows) - 1)
        for count, (outcomes, chances) in enumerate(self.rows):
            own = row_of == count
            drawn = np.searchsorted(np.cumsum(chances)[:-1], keys[own], side="right")
            noisy[own] += outcomes[drawn] - count
        return noisy


def weighted_figures(noisy_counts: Integers, counts: Integers, weights: Floats) -> Floats:
    """Each noisy count times its cell's mean weight. `weights` are the cells' sums."""
    return noisy_counts * weights / np.maximum(counts, 1)


def round_figures(figures: Floats, keys: Floats) -> Integers:
    """Round up or down without bias to one of 0, 3, 4, 5 …

    Decimals would give the mean weight away, and with weights under 1 three records can weigh 2.
    """
    is_small = figures < SMALLEST_SHOWN
    below = np.where(is_small, 0, np.floor(figures))
    step = np.where(is_small, SMALLEST_SHOWN, 1)
    return (below + step * (keys * step < figures - below)).astype(np.int64)
