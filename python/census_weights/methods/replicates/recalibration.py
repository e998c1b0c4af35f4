"""Linear calibration of many sets of weights to the same columns, with one factorisation."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from census_weights.methods.arrays import Floats

# It lets dependent totals be solved, and refinement then removes its effect.
_RIDGE = 1e-10
_REFINEMENTS = 3
_TOLERANCE = 1e-9
_MAX_ROUNDS = 30


class Recalibration:
    """Moves weights by `factors` · x'λ until they give the totals asked for."""

    def __init__(self, x: sparse.csr_array, factors: Floats) -> None:
        self.x, self.factors = x, factors
        self.moments = _moments(x, factors)
        self.solver = _Solver(self.moments)

    def change(self, gaps: Floats) -> Floats:
        """What to add to the weights so that the totals rise by `gaps`."""
        return self.factors * (self.x @ self.solver.solve(gaps))

    def raised(self, weights: Floats, floor: Floats) -> Floats | None:
        """Weights with the same totals and none under `floor`, or None if none are found."""
        totals, scale = self.x.T @ weights, abs(self.x).T @ np.abs(weights)
        held = np.zeros(len(weights), bool)
        for _ in range(_MAX_ROUNDS):
            if not (low := weights < floor).any():
                is_met = np.abs(self.x.T @ weights - totals) <= _TOLERANCE * scale
                return weights if is_met.all() else None
            held |= low
            gaps = self.x[low].T @ (weights[low] - floor[low])
            free = self.moments - _moments(self.x[held], self.factors[held])
            multipliers = _Solver(free, self.moments.diagonal()).solve(gaps)
            weights = np.where(held, floor, weights + self.factors * (self.x @ multipliers))
        return None


def _moments(x: sparse.csr_array, factors: Floats) -> sparse.csc_array:
    return sparse.csc_array(x.T @ (sparse.diags_array(factors) @ x))


class _Solver:
    def __init__(self, moments: sparse.csc_array, diagonal: Floats | None = None) -> None:
        diagonal = moments.diagonal() if diagonal is None else diagonal
        self.scale = np.divide(
            1, np.sqrt(diagonal), out=np.zeros(len(diagonal)), where=diagonal > 0
        )
        scaling = sparse.diags_array(self.scale)
        self.scaled = scaling @ moments @ scaling
        # Departments are blocks of the matrix, and this order leaves what spans them to the last.
        self.factors = splu(
            sparse.csc_array(self.scaled + _RIDGE * sparse.eye_array(len(diagonal))),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
        )

    def solve(self, gaps: Floats) -> Floats:
        wanted, found = self.scale * gaps, np.zeros(len(gaps))
        for _ in range(_REFINEMENTS):
            found += self.factors.solve(wanted - self.scaled @ found)
        return self.scale * found
