"""The released import path of `common.errors`."""

from census_weights.common.errors import *  # noqa: F403
