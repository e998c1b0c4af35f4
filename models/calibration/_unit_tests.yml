unit_tests:
  - name: the_omitted_part_leaves_out_erroneous_records_and_has_a_floor
    description: >
      Household 2 has a weight under 1 from erroneous enumerations, and still stands for missed
      ones. Household 3 stands for nobody else, and 4 is a certainty unit.
    model: calibration_households
    given:
      - input: ref('census_weights', 'settings')
        rows: [{calibration_adjust: omitted, propensity_has_stage_one: true}]
      - input: ref('census_weights', 'stage_one_weights')
        format: csv
        rows: |
          household_key,is_certainty,nonresponse_weight,correct_probability,locality_factor,start_weight
          1,false,1.5,1,1.25,1.875
          2,false,0.875,0.75,1,0.875
          3,false,1,1,2,2
          4,true,1,1,1,1
    expect:
      rows:
        - {household_key: 1, movable_weight: 0.625}
        - {household_key: 2, movable_weight: 0.125}
        - {household_key: 3, movable_weight: 0.002}
