"""The statistics: arrays in, arrays out. Nothing here knows dbt, DuckDB or census.yml."""
