"""Random signs that are balanced over the replicates."""

from collections.abc import Iterator
from itertools import count
from math import isqrt

import numpy as np
from numpy.typing import NDArray


def balanced_signs(
    sources: int, replicates: int, generator: np.random.Generator
) -> Iterator[NDArray[np.int8]]:
    """For each replicate, +1 or −1 for each source.

    Runs of consecutive sources take the rows of a Hadamard matrix, so their signs are orthogonal
    and a small area's variance has little simulation error. Each run is turned over at random in
    each replicate, so that no two sources ever share all their signs.
    """
    core = _paley_core(replicates)
    order = len(core) + 1
    fixed = _random_signs(generator, sources)
    for replicate in range(replicates):
        column = np.ones(order, np.int8)
        if replicate:
            column[1:] = np.roll(core, replicate - 1)
        turns = _random_signs(generator, -(-sources // order))
        yield np.outer(turns, column).ravel()[:sources] * fixed


def _paley_core(replicates: int) -> NDArray[np.int8]:
    """+1 at the squares modulo a prime 4k + 3. Its rotations, bordered by ones, are orthogonal."""
    prime = next(
        number
        for number in count(max(replicates - 1, 3))
        if number % 4 == 3 and all(number % factor for factor in range(3, isqrt(number) + 1, 2))
    )
    core = np.full(prime, -1, np.int8)
    core[np.arange(1, prime) ** 2 % prime] = 1
    return core


def _random_signs(generator: np.random.Generator, size: int) -> NDArray[np.int8]:
    return generator.integers(0, 2, size, np.int8) * np.int8(2) - np.int8(1)
