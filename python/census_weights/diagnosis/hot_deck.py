"""The released import path of `methods.hot_deck`."""

from census_weights.methods.hot_deck import *  # noqa: F403
