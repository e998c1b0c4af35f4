statistics_office:
  target: local
  outputs:
    local: {type: duckdb, path: office.duckdb}
