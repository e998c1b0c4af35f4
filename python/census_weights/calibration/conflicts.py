"""The released import path of `methods.calibration.conflicts`."""

from census_weights.methods.calibration.conflicts import *  # noqa: F403
