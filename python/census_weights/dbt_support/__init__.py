"""Starting dbt, its plugin, and the set-up of DuckDB."""
