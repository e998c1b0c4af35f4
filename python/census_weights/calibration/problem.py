"""The released import path of `methods.calibration.problem`."""

from census_weights.methods.calibration.problem import *  # noqa: F403
