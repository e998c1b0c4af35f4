"""The released import path of `common.files`."""

from census_weights.common.files import *  # noqa: F403
