"""The released import path of `common.sql`."""

from census_weights.common.sql import *  # noqa: F403
