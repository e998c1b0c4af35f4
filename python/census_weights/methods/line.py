"""A least-squares line with its test. `scipy.stats` has one, but is slow to import."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc


def fit_line(x: NDArray[np.float64], y: NDArray[np.float64]) -> dict[str, float]:
    """The line of `y` on `x`, of which both must vary, and Student's test of no correlation."""
    correlation = np.corrcoef(x, y)[0, 1]
    freedom, unexplained, scale = len(x) - 2, 1 - correlation**2, y.std() / x.std()
    return {
        "correlation": correlation,
        "p_value": betainc(freedom / 2, 0.5, unexplained),
        "slope": correlation * scale,
        "slope_se": np.sqrt(unexplained / freedom) * scale,
        "intercept": y.mean() - correlation * scale * x.mean(),
    }
