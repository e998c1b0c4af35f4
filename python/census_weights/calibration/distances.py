"""The released import path of `methods.calibration.distances`."""

from census_weights.methods.calibration.distances import *  # noqa: F403
