census_weights:
  target: local
  outputs:
    local:
      type: duckdb
      # The plugin puts this in $CENSUS_DIR/.work; examples/simulated is the default folder.
      path: work.duckdb
      # DuckDB spreads each query over all cores; one model at a time keeps memory predictable.
      threads: 1
      config_options:
        autoinstall_known_extensions: false
      plugins:
        - module: census_weights.dbt_support.workspace
