"""The released import path of `methods.rounding.api`."""

from census_weights.methods.rounding.api import *  # noqa: F403
