"""Takes the totals of small zones out of the regression behind a variance.

With Z their columns, X those of the other controls and Q the regression's weights, the residual of
y on both is that of ỹ = y − Zu on X̃ = X − ZC, where u = (Z'QZ)⁻Z'Qy and C = (Z'QZ)⁻Z'QX. So the
dense matrices need only X̃, and the sums of ỹ differ from those of y in the zones that y has
households in.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from census_weights.methods.arrays import Floats
from census_weights.methods.cross_products import cross_product, sparse_cross_product
from census_weights.methods.zoned_matrix import orthonormal_basis


@dataclass(frozen=True)
class Shares:
    """What a unit of each zone total's two sums of y adds to some sums of ỹ. A row per total."""

    of_regression_sum: sparse.csr_array
    of_variance_sum: sparse.csr_array | None = None


@dataclass(frozen=True)
class Zones:
    """The totals of a department's small zones. Its other controls are `members`."""

    z: sparse.csr_array
    members: sparse.csr_array
    regression_weights: Floats
    errors: Floats
    """The standard errors of these totals."""

    @cached_property
    def _inverse(self) -> sparse.csr_array:
        gram = sparse_cross_product(self.z, self.regression_weights, self.z)
        basis, _ = orthonormal_basis(gram, np.ones(gram.shape[0], np.bool_), gram.diagonal())
        return sparse.csr_array(basis @ basis.T)

    @cached_property
    def _slopes(self) -> sparse.csr_array:
        """C."""
        return self._fitted(self.regression_weights, self.members)

    def explained_moments(self) -> Floats:
        """X'QX − X̃'QX̃."""
        sums = sparse_cross_product(self.z, self.regression_weights, self.members)
        return _dense_product(sums, self._slopes)

    def explained_sums(self, columns: sparse.csr_array, weights: Floats) -> Floats:
        """columns' diag(weights) (X − X̃)."""
        sums = sparse_cross_product(columns, weights, self.z)
        return np.asarray((sums @ self._slopes).toarray())

    def explained_squares(self, regressors: sparse.csr_array, factors: Floats) -> Floats:
        """What regressors' diag(factors) regressors loses if its first columns, X, become X̃."""
        slopes = self._padded(regressors)
        half = (
            sparse_cross_product(self.z, factors, regressors) - self._squares(factors) @ slopes / 2
        )
        product = _dense_product(half, slopes)
        return product + product.T

    def shares_of_totals(self, columns: sparse.csr_array, weights: Floats) -> Shares:
        """Of columns' diag(weights) ỹ."""
        return Shares(-self._fitted(weights, columns))

    def shares_of_regression_sums(self, localities: sparse.csr_array, weights: Floats) -> Shares:
        """Of X̃'Qỹ, and then of each locality's weighted total."""
        parts = [self._slopes, self._fitted(weights, localities)]
        return Shares(-sparse.hstack(parts, format="csr"))

    def shares_of_variance_sums(self, localities: sparse.csr_array, factors: Floats) -> Shares:
        """Of X̃' diag(factors) ỹ, and then the same of each locality."""
        regressors = sparse.hstack([self.members, localities], format="csr")
        slopes = self._padded(regressors)
        through_zones = self._inverse @ self._squares(factors) @ slopes
        return Shares(through_zones - self._fitted(factors, regressors), -slopes)

    def shares_of_products(self, factors: Floats) -> Shares:
        """Of m, where ỹ₁' diag(factors) ỹ₂ is that of y₁ and y₂, plus (Z'Qy₁)'m₂ + (Z'Qy₂)'m₁."""
        return Shares(self._inverse @ self._squares(factors) @ self._inverse / 2, -self._inverse)

    def _fitted(self, factors: Floats, columns: sparse.csr_array) -> sparse.csr_array:
        return sparse.csr_array(self._inverse @ sparse_cross_product(self.z, factors, columns))

    def _squares(self, factors: Floats) -> sparse.csr_array:
        """A total's error counts as one more household, which adds 1 to it and nothing else."""
        squares = sparse_cross_product(self.z, factors, self.z)
        return sparse.csr_array(squares + sparse.diags_array(self.errors**2))

    def _padded(self, regressors: sparse.csr_array) -> sparse.csr_array:
        slopes = self._slopes.copy()
        slopes.resize((slopes.shape[0], regressors.shape[1]))
        return slopes


def _dense_product(left: sparse.csr_array, right: sparse.csr_array) -> Floats:
    return cross_product(left, np.ones(left.shape[0]), right)
