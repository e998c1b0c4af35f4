"""The released import path of `dbt_support.runner`."""

from census_weights.dbt_support.runner import *  # noqa: F403
