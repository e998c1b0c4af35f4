unit_tests:
  - name: age_bands_are_those_that_all_departments_share
    model: age_profile
    given:
      - input: ref('census_weights', 'age_totals')
        format: csv
        rows: |
          department,sex,age_from,age_to,benchmark,enumerated,certainty_members,start_total
          A,male,0,0,10,8,0,9
          A,male,1,1,10,8,1,9
          A,male,2,2,10,8,0,9
          A,male,3,,10,8,0,9
          B,male,0,1,5,4,0,4.5
          B,male,2,,6,4,0,4.5
      - input: ref('census_weights', 'stg_administrative_counts')
        rows: [{department: A, sex: male, age: 70, persons: 3}]
    expect:
      rows:
        - {age_from: 0, age_to: 1, enumerated: 20, administrative: 0, adjusted: 23.5, benchmark: 25}
        - {age_from: 2, age_to: ~, enumerated: 20, administrative: 3, adjusted: 22.5, benchmark: 26}

  - name: weight_variance_before_and_after_the_cap
    model: omission_distribution
    given:
      - input: ref('census_weights', 'settings')
        rows: [{propensity_has_stage_one: true}]
      - input: ref('census_weights', 'segment_propensities')
        format: csv
        rows: |
          department,segment_key,households,propensity,undercoverage,nonresponse_weight
          A,1,12,1,0,1
          A,2,1,0.25,0.75,3
    expect:
      rows:
        - {department: all, omission_rate: 0.1875, weight_variance: 0.75, capped_weight_variance: 0.4}
        - {department: A, omission_rate: 0.1875, weight_variance: 0.75, capped_weight_variance: 0.4}

  # The calibrated weights here are wrong on purpose: the residual form must not follow them.
  - name: the_residual_form_does_not_read_the_calibrated_weights
    model: estimator_comparison
    given:
      - input: ref('census_weights', 'settings')
        rows: [{diagnosis_compare_estimators: true}]
      - input: ref('census_weights', 'indicator_plan')
        rows: [{indicator: poor, numerator_key: 1, denominator_key: 2}]
      - input: ref('census_weights', 'indicator_donated_totals')
        rows: []
      - input: ref('census_weights', 'indicator_department_totals')
        format: csv
        rows: |
          department,variable,unweighted,inverse_probability,started,calibrated
          A,1,1,2,3,99
          A,2,2,3,4,198
      - input: ref('census_weights', 'outcome_coefficients')
        format: csv
        rows: |
          department,variable,unweighted_coefficient,weighted_coefficient,enumerated_gap,start_gap
          A,1,0.5,0.75,6,4
          A,2,1,1,6,4
      - input: ref('census_weights', 'hot_deck_donations')
        rows: []
    expect:
      format: csv
      rows: |
        domain,estimator,total
        all,unweighted,1
        all,inverse_probability,2
        all,model_based,4
        all,doubly_robust,6
        all,calibrated,99
        department,unweighted,1
        department,inverse_probability,2
        department,model_based,4
        department,doubly_robust,6
        department,calibrated,99
