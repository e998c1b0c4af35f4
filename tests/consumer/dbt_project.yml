# A dbt project that weights its own models with census_weights. The data is made up.
name: statistics_office
profile: statistics_office

flags:
  send_anonymous_usage_stats: false

vars:
  census_dir: census
  census_inputs:
    persons: stg_persons
    benchmarks: population_estimates
  census_settings:
    propensity: {model: none}
    calibration: {min_cell_households: 1}
    inputs:
      persons:
        columns: {household_id: dwelling, department: province, segment_id: block}

seeds:
  statistics_office:
    +column_types: {province: varchar}
