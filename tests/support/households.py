"""Small simulated departments as the solver and the rounding take them."""

import numpy as np
from scipy import sparse


def department(households, seed=0, oldest=95, ages_per_cell=1):
    """Member counts of family-like households, starting weights, and totals within reach."""
    rng = np.random.default_rng(seed)
    sizes = rng.choice(np.arange(1, 8), households, p=[0.25, 0.28, 0.2, 0.15, 0.07, 0.03, 0.02])
    row = np.repeat(np.arange(households, dtype=np.int32), sizes)
    place = np.arange(len(row)) - np.repeat(sizes.cumsum() - sizes, sizes)
    head = rng.triangular(18, 40, 100, households)[row]
    partner = (place == 1) & (rng.random(len(row)) < 0.75)
    child = np.abs(head - rng.uniform(18, 45, len(row)))
    age = np.where(place == 0, head, np.where(partner, head + rng.normal(0, 4, len(row)), child))
    group = np.clip(age, 0, oldest).astype(np.int32) // ages_per_cell
    cell = 2 * group + rng.integers(2, size=len(row), dtype=np.int32)
    x = sparse.csr_array((np.ones(len(row)), (row, cell)))
    start = rng.uniform(1, 1.4, households)
    tilt = np.exp(x @ rng.normal(0, 0.12, x.shape[1]) / sizes)
    return x, start, x.T @ (start * tilt)
