"""The true numbers of households by size, from the sizes that they reported.

Each member but the first is left out with the same chance, so the reported sizes are a binomial
thinning of the true ones.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.special import comb

from census_weights.methods.arrays import Floats, Integers
from census_weights.methods.cross_products import cross_product

STEP = 1e-5
RANK_TOLERANCE = 1e-10


def unthinning(reported: Integers, true: Integers, chance: float) -> Floats:
    """Reported × true sizes: what a household of each adds to the number of each.

    Thinning keeps a share 1 − `chance`, so its inverse is a thinning that keeps the reciprocal. A
    true size of 0 stands for all that are not listed.
    """
    kept, others, members = 1 / (1 - chance), reported[:, None] - 1, true - 1
    shares = comb(others, members) * kept**members * (1 - kept) ** np.maximum(others - members, 0)
    shares[:, true == 0] = 1 - shares.sum(axis=1, keepdims=True)
    return np.asarray(shares)


@dataclass(frozen=True)
class Households:
    """A department's households, weighted to the members that counted households report."""

    members: sparse.csr_array
    """Households × cells."""
    sizes: Integers
    weights: Floats
    regression_weights: Floats
    population: float
    """With the members that were left out."""
    classes: Integers
    """The sizes to estimate, and 0 for the rest."""

    @cached_property
    def _by_size(self) -> tuple[Integers, sparse.csr_array]:
        """The sizes that were reported, and which is each household's."""
        reported, position = np.unique(self.sizes, return_inverse=True)
        return reported, sparse.eye_array(len(reported), format="csr")[position]

    @cached_property
    def chance(self) -> float:
        """That of a member other than the first being left out. Over a half is not undone."""
        return min(float((self.population - self.weights @ self.sizes) / self._others), 0.5)

    @property
    def _others(self) -> float:
        """The members other than the first, who may be none."""
        return max(self.population - self.weights.sum(), 1.0)

    def totals(self, shift: float = 0) -> Floats:
        """The true households of each class, if the chance is higher by `shift`."""
        reported, in_sizes = self._by_size
        return self.weights @ in_sizes @ unthinning(reported, self.classes, self.chance + shift)

    def multiplier_deviations(self, of_population: Floats, of_reported: Floats) -> Floats:
        """Classes × sources of error, from how those move each cell's two totals.

        A variance lets the households by size follow the cells. It leaves out the rest of their
        change, which adding `regression_weights` × the result to the weights of each class makes,
        once the cells are met again.
        """
        reported, in_sizes = self._by_size
        q = self.regression_weights
        gram = cross_product(self.members, q, self.members)
        cross = cross_product(in_sizes, q, self.members)
        slopes = cross @ np.linalg.pinv(gram, RANK_TOLERANCE, hermitian=True)
        by_size = slopes @ of_reported
        households = by_size.sum(axis=0)
        others = [part.sum(axis=0) - households for part in (of_reported, of_population)]
        chance = ((1 - self.chance) * others[1] - others[0]) / self._others
        wanted = unthinning(reported, self.classes, self.chance).T @ by_size
        wanted += np.outer((self.totals(STEP) - self.totals(-STEP)) / (2 * STEP), chance)

        in_classes = unthinning(reported, self.classes, 0)
        squares = in_classes.T @ (q @ in_sizes)
        remainder = np.diag(squares) - in_classes.T @ slopes @ cross.T @ in_classes
        values, vectors = np.linalg.eigh(remainder)
        kept = values > 1e-8 * squares.max()
        gaps = wanted - in_classes.T @ slopes @ of_population
        return np.asarray((vectors[:, kept] / values[kept]) @ vectors[:, kept].T @ gaps)
