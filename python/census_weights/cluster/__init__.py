"""`build --cluster`: the same dbt build, with the large models run on Dask workers.

dbt runs in one process, the `coordinator`. `splitting` deals the records out to `parts`, which
are runs of departments. `graph` names the models that run by part, and for each the coordinator
sends a task of `tasks` per part to the `workers`. Results are Parquet files in a shared folder,
which `catalog` presents as tables. docs/guides/cluster.md is the manual.
"""
