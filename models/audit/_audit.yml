models:
  - name: segment_shapes
    description: >
      One row per segment and distinct polygon of the `segment_shapes` input, published so that
      maps can be drawn from the release alone.
    config: {contract: {enforced: true}, meta: {grain: [department, segment_id, geometry]}}
    columns:
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - name: segment_id
        data_type: varchar
        description: "{{ doc('census_weights', 'segment_id') }}"
      - {name: geometry, data_type: varchar, description: The polygon as GeoJSON text.}

exposures:
  - name: census_release
    label: The release
    type: application
    owner: {name: The office that builds the census}
    description: >
      `release/census.duckdb` holds the tables of macros/published_tables.sql, the estimating macros and
      `explain_weight`. `release/manifest.json` holds the settings and the checksums of the inputs,
      code and weights, and `release/lineage.json` the SQL that ran. They appear only after every
      blocking test has passed, and `census-weights verify` checks them again.
    depends_on:
      - ref('census_weights', 'release')

  - name: census_report
    label: The report
    type: dashboard
    owner: {name: The office that builds the census}
    description: >
      `release/report.html` and `release/lineage.html`, written by `census-weights report` from the
      release's copies of these models. They show aggregates only.
    depends_on:
      - ref('census_weights', 'release')
      - ref('census_weights', 'age_profile')
      - ref('census_weights', 'benchmark_margins')
      - ref('census_weights', 'calibration_cells')
      - ref('census_weights', 'calibration_convergence')
      - ref('census_weights', 'column_labels')
      - ref('census_weights', 'control_totals')
      - ref('census_weights', 'coverage_coefficients')
      - ref('census_weights', 'coverage_estimates')
      - ref('census_weights', 'cv_bands')
      - ref('census_weights', 'demographic_checks')
      - ref('census_weights', 'estimator_comparison')
      - ref('census_weights', 'household_control_values')
      - ref('census_weights', 'household_weights')
      - ref('census_weights', 'indicator_estimates')
      - ref('census_weights', 'indicator_impact')
      - ref('census_weights', 'locality_factors')
      - ref('census_weights', 'matching_summary')
      - ref('census_weights', 'omission_covariates')
      - ref('census_weights', 'omission_distribution')
      - ref('census_weights', 'outlier_segments')
      - ref('census_weights', 'pes_comparison')
      - ref('census_weights', 'poverty_model')
      - ref('census_weights', 'propensity_answers')
      - ref('census_weights', 'propensity_coefficients')
      - ref('census_weights', 'propensity_columns')
      - ref('census_weights', 'quality_checks')
      - ref('census_weights', 'response_diagnostics')
      - ref('census_weights', 'segment_poverty')
      - ref('census_weights', 'segment_propensities')
      - ref('census_weights', 'segment_shapes')
      - ref('census_weights', 'value_labels')
      - ref('census_weights', 'variance_strata')
      - ref('census_weights', 'weight_summary')
      - ref('census_weights', 'weighted_households')
      - ref('census_weights', 'weighted_persons')
