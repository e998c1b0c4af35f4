"""The released import path of `methods.line`."""

from census_weights.methods.line import *  # noqa: F403
