"""The released import path of `methods.cross_products`."""

from census_weights.methods.cross_products import *  # noqa: F403
