"""The algebra of a Newton step, on matrices with a row and a column per total."""

import numpy as np
from numpy.linalg import LinAlgError
from numpy.typing import NDArray
from scipy.linalg import lapack

from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.zoned_matrix import RANK_TOLERANCE, Matrix, ZonedMatrix, square_part

MAX_EXCHANGES = 100


def independent(matrix: Matrix, among: Booleans, diagonal: Floats) -> NDArray[np.intp]:
    """A largest set of columns of which none follows from the others, by pivoted Cholesky.

    What is left of a column is compared with its entry in `diagonal`.
    """
    occupied = np.flatnonzero(among & (matrix.diagonal() > RANK_TOLERANCE * diagonal))
    if not occupied.size:
        return occupied
    if isinstance(matrix, ZonedMatrix):
        parts = matrix.part(occupied).eliminated(diagonal[occupied])
        others = occupied[parts.others]
        kept = independent(parts.remainder, np.ones(len(others), np.bool_), diagonal[others])
        return np.union1d(occupied[parts.kept], others[kept])
    norms = np.sqrt(diagonal[occupied])
    scaled = matrix[np.ix_(occupied, occupied)] / np.outer(norms, norms)
    _, pivots, rank, _ = lapack.dpstrf(scaled, tol=RANK_TOLERANCE)
    return np.sort(occupied[pivots[:rank] - 1])


def solve_positive(matrix: Matrix, right: Floats) -> Floats:
    """Raises LinAlgError unless `matrix` is positive definite."""
    if not right.size:
        return right
    if isinstance(matrix, ZonedMatrix):
        parts = matrix.eliminated(matrix.diagonal())
        if len(parts.kept) + len(parts.others) < len(matrix):
            raise LinAlgError
        return parts.solve(right, solve_positive)
    _, solution, failed = lapack.dposv(matrix, right)
    if failed:
        raise LinAlgError
    return solution


def unmet(residual: Floats, multipliers: Floats, margins: Floats) -> Floats:
    """How far each total is from where it should be.

    One whose multiplier is zero may lie anywhere within its margin; any other belongs on an edge.
    """
    allowed = np.clip(residual, -margins, margins)
    return residual - np.where(multipliers == 0, allowed, margins * np.sign(multipliers))


def newton_step(hessian: Matrix, residual: Floats, multipliers: Floats, margins: Floats) -> Floats:
    """The s that minimises s'Hs / 2 - residual's + margins'|multipliers + s|.

    With margins this is a lasso. Once it is known on which edge each total ends, if on any, the
    rest is a linear system; so guess the edges, solve, and mend the guess.
    """
    has_margin = margins > 0
    if not has_margin.any():
        return solve_positive(hessian, residual)

    def cost(point: Floats) -> float:
        step = point - multipliers
        return float(step @ (hessian @ step / 2 - residual) + margins @ np.abs(point))

    point, is_settled = multipliers.copy(), False
    for _ in range(MAX_EXCHANGES):
        wanted = unmet(residual - hessian @ (point - multipliers), point, margins)
        inside = has_margin & (point == 0)
        entering = inside & (np.abs(wanted) > 1e-13 * margins)
        edges = np.sign(np.where(inside, wanted, point))
        while True:
            moving = ~inside | entering
            move = np.zeros_like(point)
            move[moving] = solve_positive(square_part(hessian, moving), wanted[moving])
            backwards = entering & (move * edges <= 0)
            if not backwards.any():
                break
            entering &= ~backwards
        if is_settled and not entering.any():
            break
        crossing = has_margin & ((point + move) * edges < 0)
        is_settled = not crossing.any()
        whole = np.where(crossing, 0, point + move)
        if not is_settled:
            # Stopping where the first multiplier reaches zero is sure to lower the cost.
            lengths = -point[crossing] / move[crossing]
            partial = point + lengths.min() * move
            partial[np.flatnonzero(crossing)[lengths.argmin()]] = 0
            whole = min(whole, partial, key=cost)
        point = whole
    return point - multipliers
