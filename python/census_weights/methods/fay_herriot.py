"""The Fay-Herriot small-area model: direct = x'beta + area effect + sampling error."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from census_weights.common.errors import CensusError
from census_weights.methods.arrays import Floats


@dataclass(frozen=True)
class FayHerriot:
    """A fitted model. The last four fields have one value per area."""

    area_variance: float
    coefficients: Floats
    coefficient_se: Floats
    synthetic: Floats
    """The regression's prediction, x'beta."""
    shrinkage: Floats
    """The weight of the direct estimate in the EBLUP."""
    eblup: Floats
    mse: Floats


def fit_fay_herriot(direct: Floats, variance: Floats, design: Floats) -> FayHerriot:
    """Fit by REML. Areas whose `direct` is NaN are predicted from `design` alone.

    `design` includes the intercept. The MSE is the second-order estimator for REML,
    g1 + g2 + 2 g3, and for an area without a direct estimate the area variance plus that of x'beta.
    """
    sampled = ~np.isnan(direct)
    y, d = direct[sampled], variance[sampled]
    if len(y) <= design.shape[1]:
        raise CensusError(
            f"{len(y)} direct estimate(s) cannot support {design.shape[1]} coefficient(s). Give "
            "more, or name fewer `diagnosis.poverty_predictors`."
        )
    # Orthonormal columns keep the fit accurate whatever the predictors' units.
    basis, triangle = np.linalg.qr(design[sampled])
    if np.any(np.abs(triangle.diagonal()) <= 1e-9 * np.linalg.norm(design[sampled], axis=0)):
        raise CensusError(
            "a predictor is constant or follows from the others. Leave it out of "
            "`diagnosis.poverty_predictors`."
        )
    area_variance = _reml(y, d, basis)
    beta, covariance = _gls(y, 1 / (area_variance + d), basis)
    back = np.linalg.inv(triangle)
    x = design @ back
    synthetic = x @ beta

    shrinkage, g3, residual = np.zeros((3, len(direct)))
    shrinkage[sampled] = area_variance / (area_variance + d)
    residual[sampled] = y - synthetic[sampled]
    g1 = area_variance * (1 - shrinkage)
    g2 = (1 - shrinkage) ** 2 * np.sum(x @ covariance * x, axis=1)
    g3[sampled] = d**2 / (area_variance + d) ** 3 * 2 / np.sum((area_variance + d) ** -2)
    return FayHerriot(
        area_variance,
        back @ beta,
        np.sqrt((back @ covariance @ back.T).diagonal()),
        synthetic,
        shrinkage,
        synthetic + shrinkage * residual,
        g1 + g2 + 2 * g3,
    )


def _gls(y: Floats, precision: Floats, x: Floats) -> tuple[Floats, Floats]:
    covariance = np.asarray(np.linalg.inv(x.T * precision @ x), np.float64)
    return covariance @ (x.T @ (precision * y)), covariance


def _reml(y: Floats, d: Floats, x: Floats) -> float:
    """The area variance with the highest restricted likelihood, which may have several peaks."""

    def likelihood_and_score(area_variance: float) -> tuple[float, float]:
        w = 1 / (area_variance + d)
        beta, covariance = _gls(y, w, x)
        residual = y - x @ beta
        likelihood = np.log(w).sum() + np.linalg.slogdet(covariance)[1] - w @ residual**2
        score = np.sum((w * residual) ** 2) - w.sum() + np.sum(covariance * (x.T * w**2 @ x))
        return likelihood, score

    def score(area_variance: float) -> float:
        return likelihood_and_score(area_variance)[1]

    beyond_any_peak = 2 * (np.sum((y - x @ (x.T @ y)) ** 2) / (len(y) - x.shape[1]) + d.max())
    grid = np.array([0, *np.geomspace(d.min() / 100, beyond_any_peak, 30)])
    rising = np.array([score(point) > 0 for point in grid])
    peaks = [
        brentq(score, grid[i], grid[i + 1], xtol=1e-15 * grid[i + 1])
        for i in np.flatnonzero(rising[:-1] & ~rising[1:])
    ]
    return float(max([0, *peaks], key=lambda point: likelihood_and_score(point)[0]))
