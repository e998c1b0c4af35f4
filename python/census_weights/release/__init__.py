"""A release: `census.duckdb` and `manifest.json`."""
