"""The released import path of `methods.calibration.api`."""

from census_weights.methods.calibration.api import *  # noqa: F403
