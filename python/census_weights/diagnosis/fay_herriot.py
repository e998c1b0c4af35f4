"""The released import path of `methods.fay_herriot`."""

from census_weights.methods.fay_herriot import *  # noqa: F403
