"""The released import path of `common.paths`."""

from census_weights.common.paths import *  # noqa: F403
