"""The released import path of `methods.calibration`."""

from census_weights.methods.calibration import *  # noqa: F403
