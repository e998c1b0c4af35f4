"""The released import path of `methods.rounding`."""

from census_weights.methods.rounding import *  # noqa: F403
