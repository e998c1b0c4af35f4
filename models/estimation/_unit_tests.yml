unit_tests:
  - name: totals_at_each_stage
    model: indicator_department_totals
    given:
      - input: ref('census_weights', 'household_indicators')
        format: csv
        rows: |
          variable,household_key,y
          1,1,1
          2,1,1
          2,2,1
      - input: ref('census_weights', 'household_weights')
        format: csv
        rows: |
          household_key,department,nonresponse_weight,locality_factor,weight
          1,A,2,1.5,99
          2,A,1,1,99
    expect:
      format: csv
      rows: |
        variable,unweighted,inverse_probability,started,calibrated
        1,1,2,3,99
        2,2,3,4,198
