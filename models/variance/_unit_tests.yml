unit_tests:
  - name: variance_factors_of_free_capped_lonely_and_bounded_segments
    model: variance_strata
    given:
      - input: ref('census_weights', 'settings')
        rows:
          - propensity_count_error: field
            propensity_has_stage_one: true
            propensity_has_two_captures: true
            propensity_is_revised: true
            variance_lonely_segment: adjust
            calibration_adjust: all
      - input: ref('census_weights', 'calibration_rules')
        rows: [{department: A, weight_upper: 6}]
      - input: ref('census_weights', 'response_classes')
        format: csv
        rows: |
          stratum,segment_key,is_certainty,is_capped,households,propensity,nonresponse_weight
          1,1,false,false,2,0.5,2
          2,2,false,true,2,0.25,2.5
          3,3,false,false,1,0.5,2
          4,4,false,false,2,0.5,2
      - input: ref('census_weights', 'segment_linkage')
        format: csv
        rows: |
          segment_key,field_households
          1,2
          2,2
          3,1
          4,4
      - input: ref('census_weights', 'segment_pools')
        format: csv
        rows: |
          segment_key,contact_rate
          1,0.5
          2,0.25
          3,0.5
          4,0.25
      - input: ref('census_weights', 'household_weights')
        format: csv
        rows: |
          stratum,department,nonresponse_weight,locality_factor,movable_weight,g_factor,weight,at_bound,size_factor
          1,A,2,1,2,1.5,3,,1
          1,A,2,1,2,1,2,,1
          2,A,2.5,1,2.5,1,2.5,,1
          3,A,2,1,2,1,2,,1
          4,A,2,1,2,1,2,,1
          4,A,2,1,2,3,6,upper,1
    expect:
      rows:
        - {stratum: 1, square_factor: 1, centring_factor: 0.5, count_factor: 0.25}
        - {stratum: 2, square_factor: 1.5, centring_factor: 0.75, count_factor: 0.375}
        - {stratum: 3, square_factor: 0.5, centring_factor: 0, count_factor: 0.5}
        - {stratum: 4, square_factor: 1, centring_factor: 0.5, count_factor: 1.6875}
