"""The distances, each as its curve g = F(u), with F(0) = F'(0) = 1."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from census_weights.methods.arrays import Floats
from census_weights.methods.calibration.problem import CalibrationError, Pair


@dataclass(frozen=True)
class Curve:
    """`factor` maps u to g; `slope` gives F'(u) from g."""

    factor: Callable[[Floats], Floats]
    slope: Callable[[Floats], Floats]


LINEAR = Curve(lambda u: 1 + u, np.ones_like)
# Trial steps can be wild; no real factor comes near exp(100).
RAKING = Curve(lambda u: np.exp(np.minimum(u, 100)), lambda g: g)
# Raking shrinks a movable part exponentially down to this factor, and along the tangent from there.
TANGENT_FACTOR = 0.1


def curve_of(distance: str, g_bounds: Pair | None, shares: Floats | None = None) -> Curve:
    """`shares` are those of the starting weights that may move. They already scale u."""
    if distance == "linear":
        return LINEAR
    if distance == "raking":
        return RAKING if shares is None else _partial_raking(shares)
    if distance != "logit":
        raise CalibrationError(f"The distance {distance!r} is not linear, raking or logit.")
    if g_bounds is None or not g_bounds[0] < 1 < g_bounds[1] < np.inf:
        raise CalibrationError(
            "The logit distance needs finite g_bounds on both sides of 1, as in (0.3, 3)."
        )
    low, high = g_bounds
    steepness = (high - low) / ((1 - low) * (high - 1))
    shift = np.log((1 - low) / (high - 1))
    # Written around 1, so that F(0) is 1 to the last bit.
    return Curve(
        lambda u: 1 + (high - low) * (expit(steepness * u + shift) - expit(shift)),
        lambda g: steepness * (g - low) * (high - g) / (high - low),
    )


def _partial_raking(shares: Floats) -> Curve:
    """Rakes the movable part. The tangent lets a benchmark lie below the enumerated count."""
    turn = np.log(TANGENT_FACTOR)

    def factor(u: Floats) -> Floats:
        own = u / shares
        raked = RAKING.factor(np.maximum(own, turn)) + TANGENT_FACTOR * np.minimum(own - turn, 0)
        return 1 + shares * (raked - 1)

    return Curve(factor, lambda g: np.maximum(1 + (g - 1) / shares, TANGENT_FACTOR))
