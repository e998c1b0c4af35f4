unit_tests:
  - name: thin_and_implausible_ages_are_merged
    description: >
      Age 5 is too thin, 3 has three times its starting total, and 0 is left over. The men close no
      group at all.
    model: calibration_targets
    given:
      - input: ref('census_weights', 'calibration_rules')
        format: csv
        rows: |
          department,cells,age_width,min_cell_households,cell_ratio_lower,cell_ratio_upper
          A,sex_age,1,10,0.5,2
      - input: ref('census_weights', 'age_totals')
        format: csv
        rows: |
          department,sex,age_from,age_to,benchmark,enumerated,certainty_members,households,start_total
          A,female,5,,4,4,0,4,4
          A,female,4,4,8,8,2,6,6
          A,female,3,3,30,10,0,10,10
          A,female,2,2,10,10,0,10,10
          A,female,1,1,12,10,0,10,10
          A,female,0,0,9,9,0,9,9
          A,male,1,,3,3,0,3,3
          A,male,0,0,3,3,0,3,3
    expect:
      rows:
        - {label: female aged 0-1, target: 21}
        - {label: female aged 2-3, target: 40}
        - {label: female aged 4+, target: 10}
        - {label: male aged 0+, target: 6}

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
