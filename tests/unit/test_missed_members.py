"""Undoing the thinning of households, against the binomial and against recalibrating."""

import numpy as np
import pytest
from scipy import sparse
from scipy.stats import binom

from census_weights import calibrate
from census_weights.methods.missed_members import Households, unthinning

CLASSES = np.array([1, 2, 3, 4, 5, 0])


@pytest.mark.parametrize("seed", range(5))
def test_thinning_is_undone(seed):
    rng, sizes = np.random.default_rng(seed), np.arange(1, 41)
    true, chance = rng.uniform(1, 1000, 40) / sizes**2, rng.uniform(0, 0.3)
    reported = binom.pmf(sizes[:, None] - 1, sizes - 1, 1 - chance) @ true
    found = reported @ unthinning(sizes, CLASSES, chance)
    assert found == pytest.approx([*true[:5], true[5:].sum()])


def test_multipliers_give_the_change_of_the_totals_that_the_cells_do_not():
    rng = np.random.default_rng(1)
    sizes = rng.geometric(0.35, 3000)
    x = sparse.csr_array(rng.multinomial(sizes, [0.2, 0.5, 0.3]), dtype=float)
    start = rng.uniform(1, 1.3, 3000)
    population = 1.05 * (start @ x)
    reported = population * [0.92, 0.97, 0.99]

    def households(population, reported):
        weights = calibrate(x, start, reported, g_bounds=None, weight_bounds=None).weights
        return Households(x, sizes, weights, start / sizes, population.sum(), CLASSES)

    of_population, of_reported = rng.normal(0, 0.01, (2, 3, 1))
    before = households(population, reported)
    after = households(population + of_population[:, 0], reported + of_reported[:, 0])
    in_classes = np.eye(6)[np.minimum(sizes, 6) - 1]
    q, dense = start / sizes, x.toarray()
    moves = q * (in_classes @ before.multiplier_deviations(of_population, of_reported)[:, 0])
    gaps = of_population[:, 0] - moves @ dense
    moves += q * (dense @ np.linalg.solve(dense.T * q @ dense, gaps))
    assert moves @ in_classes == pytest.approx(after.totals() - before.totals(), rel=1e-3)
