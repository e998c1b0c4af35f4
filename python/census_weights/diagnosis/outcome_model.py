"""The released import path of `methods.outcome_model`."""

from census_weights.methods.outcome_model import *  # noqa: F403
