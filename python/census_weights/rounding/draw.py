"""The released import path of `methods.rounding.draw`."""

from census_weights.methods.rounding.draw import *  # noqa: F403
