"""The released import path of `dbt_support.duckdb_setup`."""

from census_weights.dbt_support.duckdb_setup import *  # noqa: F403
