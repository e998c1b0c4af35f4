"""The released import path of `methods.residual_variance`."""

from census_weights.methods.residual_variance import *  # noqa: F403
