"""The released import path of `methods.rounding.sweep`."""

from census_weights.methods.rounding.sweep import *  # noqa: F403
