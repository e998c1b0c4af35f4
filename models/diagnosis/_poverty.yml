models:
  - name: poverty_fit
    description: >
      One row: the Fay-Herriot fit, by REML. Without direct estimates it holds the covariate that
      `diagnosis.poverty_covariate` names.
    config: {meta: {grain: []}}
    columns:
      - {name: source, description: "{{ doc('census_weights', 'poverty_source') }}"}
      - name: segments
        description: Each segment's poverty, with the EBLUP's error, prediction and shrinkage.
      - {name: terms, description: "The model's coefficients with their errors, and the area variance."}
      - {name: problem, description: "What could not be used, and the remedy."}

  - name: segment_poverty
    description: >
      One row per segment with a poverty figure, beside its undercoverage. With `direct_estimates`
      the figure is the Fay-Herriot EBLUP, γ × direct + (1 - γ) × x'β with γ = A / (A + direct
      variance); otherwise it is the column of `segments` that `diagnosis.poverty_covariate` names.
    config: {contract: {enforced: true}, meta: {grain: [department, segment_id]}}
    columns:
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - name: segment_id
        data_type: varchar
        description: "{{ doc('census_weights', 'segment_id') }}"
      - name: source
        data_type: varchar
        description: "{{ doc('census_weights', 'poverty_source') }}"
      - name: poverty
        data_type: double
        description: >
          The segment's poverty. The model is linear, so an EBLUP can fall outside 0 to 1.
      - name: mse
        data_type: double
        description: >
          The EBLUP's mean squared error, g1 + g2 + 2 g3; without a direct estimate, A plus the
          variance of x'β.
      - name: direct_estimate
        data_type: double
        description: The survey's own estimate, where there is one.
      - {name: direct_variance, data_type: double, description: Its sampling variance.}
      - {name: synthetic, data_type: double, description: "The regression's prediction, x'β."}
      - name: shrinkage
        data_type: double
        description: γ, the weight of the direct estimate; 0 without one.
      - name: undercoverage
        data_type: double
        description: 1 - propensity; null for a segment with no weighted household.

  - name: poverty_model
    description: >
      One row per term of the Fay-Herriot model, direct = x'β + area effect + sampling error, fitted
      by REML over all departments.
    config: {contract: {enforced: true}, meta: {grain: [term]}}
    columns:
      - name: term
        data_type: varchar
        description: >
          A predictor, (intercept), or (area variance) for A, the variance of the area effects.
      - {name: estimate, data_type: double, description: "The coefficient, or A."}
      - {name: se, data_type: double, description: The coefficient's standard error.}

  - name: covariate_lines
    description: >
      One row per covariate of the segments: the least-squares line of undercoverage on it.
    config: {meta: {grain: [covariate]}}
    columns:
      - {name: covariate, description: "{{ doc('census_weights', 'line_covariate') }}"}
      - {name: segments, description: "{{ doc('census_weights', 'line_segments') }}"}
      - {name: correlation, description: "{{ doc('census_weights', 'line_correlation') }}"}
      - {name: p_value, description: "{{ doc('census_weights', 'line_p_value') }}"}
      - {name: slope, description: "{{ doc('census_weights', 'line_slope') }}"}
      - {name: slope_se, description: "{{ doc('census_weights', 'line_slope_se') }}"}
      - {name: intercept, description: "{{ doc('census_weights', 'line_intercept') }}"}

  - name: omission_covariates
    description: >
      One row per numeric covariate of the segments: the least-squares line of segment undercoverage
      on it, each segment counting once. A covariate has no row where it or the undercoverage does
      not vary, or fewer than three segments have it.
    config: {contract: {enforced: true}, meta: {grain: [covariate]}}
    columns:
      - name: covariate
        data_type: varchar
        description: "{{ doc('census_weights', 'line_covariate') }}"
      - name: segments
        data_type: integer
        description: "{{ doc('census_weights', 'line_segments') }}"
      - name: correlation
        data_type: double
        description: "{{ doc('census_weights', 'line_correlation') }}"
      - name: p_value
        data_type: double
        description: "{{ doc('census_weights', 'line_p_value') }}"
      - name: slope
        data_type: double
        description: "{{ doc('census_weights', 'line_slope') }}"
      - name: slope_se
        data_type: double
        description: "{{ doc('census_weights', 'line_slope_se') }}"
      - name: intercept
        data_type: double
        description: "{{ doc('census_weights', 'line_intercept') }}"
