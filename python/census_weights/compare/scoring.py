"""Scores estimates against a known truth, for `compare` and for the studies of benchmarks/."""

import numpy as np
import pandas as pd


def scored(rows: pd.DataFrame) -> pd.DataFrame:
    """Adds `error`, as a share of `truth`, and whether the interval `covers` it, as 1 or 0.

    Either is null where it cannot be told: of a truth of 0, and without an interval.
    """
    truth = rows["truth"]
    limits = rows.reindex(columns=["ci_low", "ci_high"])
    # A figure that the benchmarks fix has an interval of no width, and is right but for rounding.
    slack = 1e-7 * truth.abs()
    covers = (limits["ci_low"] - slack <= truth) & (truth <= limits["ci_high"] + slack)
    return rows.assign(
        error=(rows["estimate"] - truth) / truth.abs().where(truth != 0),
        covers=covers.astype(float).where(limits["ci_low"].notna() & truth.notna()),
    )


def rmse(errors: pd.Series) -> float:
    return float(np.sqrt((errors**2).mean()))


def bias_removed(biases: pd.Series, unweighted: pd.Series) -> float:
    """The share of the unweighted figures' bias that is gone, summed over them without its sign."""
    whole = unweighted.abs().sum()
    return float(1 - biases.abs().sum() / whole) if whole > 1e-12 else np.nan
