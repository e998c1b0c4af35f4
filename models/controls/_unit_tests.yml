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
