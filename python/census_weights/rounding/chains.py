"""The released import path of `methods.rounding.chains`."""

from census_weights.methods.rounding.chains import *  # noqa: F403
