unit_tests:
  - name: opened_groups_drop_negative_years_and_keep_their_total
    model: benchmark_ages
    given:
      - input: ref('census_weights', 'settings')
        rows: [{benchmarks_moves_cohorts: false, benchmarks_age_groups: sprague}]
      - input: ref('census_weights', 'benchmark_groups')
        rows:
          - {department: A, sex: male, age_from: 0, age_to: 2, population: 6, se: 2}
          - {department: A, sex: male, age_from: 3, population: 5}
      - input: ref('census_weights', 'benchmark_sprague_ages')
        format: sql
        rows: |
          select 'A' as department, 'male' as sex, 0 as group_from,
            unnest([0, 1, 2]) as age, unnest([6, 2, -2])::double as estimate
      - input: ref('census_weights', 'benchmark_spline_ages')
        format: sql
        rows: select 'A' as department, 'male' as sex, 0 as group_from, 0 as age, 9 as estimate
    expect:
      format: sql
      rows: |
        select 'A' as department, 'male' as sex, unnest([0, 1, 2, 3]) as age_from,
          unnest([0, 1, 2, null]) as age_to, unnest([4.5, 1.5, 0, 5])::double as population,
          unnest([sqrt(3), 1, 0, null])::double as se

  - name: the_national_table_is_scaled_to_the_departments
    model: benchmark_margins
    given:
      - input: ref('census_weights', 'settings')
        rows: [{benchmarks_source: margins}]
      - input: ref('census_weights', 'stg_department_totals')
        rows: [{department: A, population: 60}, {department: B, population: 40}]
      - input: ref('census_weights', 'benchmark_groups')
        rows:
          - {sex: female, age_from: 0, population: 48}
          - {sex: male, age_from: 0, population: 32}
    expect:
      rows:
        - {margin: department, given: 60, reconciled: 60}
        - {margin: department, given: 40, reconciled: 40}
        - {margin: sex_age, given: 48, reconciled: 60}
        - {margin: sex_age, given: 32, reconciled: 40}
