name: census_weights
version: "0.2.0"
profile: census_weights
require-dbt-version: [">=1.11.0", "<1.13.0"]

test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false
  log_level_file: info
  use_fast_test_edges: true

on-run-start:
  - "{{ census_weights.prepare_run() }}"

on-run-end:
  - "{{ census_weights.announce_outcome(results) }}"

models:
  census_weights:
    +schema: census
    +materialized: table
    propensity:
      regressions:
        propensity_fit:
          +pre-hook: "{{ census_weights.stop_at_faulty_expressions() }}"

seeds:
  census_weights:
    +schema: census

data_tests:
  census_weights:
    # A test's rows are its findings; announce_outcome prints their `message` column.
    +store_failures: true
    +schema: census_checks

unit_tests:
  census_weights:
    # They check formulas, not a census, so a release does not wait for them.
    +enabled: "{{ (env_var('CENSUS_UNIT_TESTS', '') == '1') | as_bool }}"
