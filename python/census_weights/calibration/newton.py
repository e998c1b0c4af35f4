"""The released import path of `methods.calibration.newton`."""

from census_weights.methods.calibration.newton import *  # noqa: F403
