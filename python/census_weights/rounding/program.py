"""The released import path of `methods.rounding.program`."""

from census_weights.methods.rounding.program import *  # noqa: F403
