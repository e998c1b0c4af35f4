"""A least-squares line with its test."""

from census_weights.methods.arrays import Floats


def fit_line(x: Floats, y: Floats) -> dict[str, float]:
    """The line of `y` on `x`, of which both must vary, and Student's test of no correlation."""
    from scipy.stats import linregress  # It is slow to import, and most builds fit no line.

    line = linregress(x, y)
    return {
        "correlation": line.rvalue,
        "p_value": line.pvalue,
        "slope": line.slope,
        "slope_se": line.stderr,
        "intercept": line.intercept,
    }
