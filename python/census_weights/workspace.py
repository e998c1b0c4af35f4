"""The released import path of `dbt_support.workspace`."""

from census_weights.dbt_support.workspace import *  # noqa: F403
