models:
  - name: benchmark_census_counts
    description: >
      Enumerated persons, certainty units included. One row per department, sex and age.
    config: {meta: {grain: [department, sex, age], partition: {by: department}}}
    columns:
      - &department {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - &sex {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - &age {name: age, description: Age in completed years.}
      - {name: persons, description: Enumerated persons.}

  - name: benchmark_groups
    description: >
      The table that `benchmarks.source` starts from, in the ages that it came in: the benchmarks,
      the national margin, the projection's base, enumerated plus administrative persons, or the
      survey's estimates. One row per department, sex and age range.
    config: {meta: {grain: [department, sex, age_from, age_to]}}
    columns:
      - &department_or_nation
        name: department
        description: The department, or null in a national table.
      - *sex
      - &age_from {name: age_from, description: "{{ doc('census_weights', 'age_from') }}"}
      - &age_to
        name: age_to
        description: The oldest age of the row; null in the oldest row, which is open-ended.
      - &population {name: population, description: Persons.}
      - &se {name: se, description: "{{ doc('census_weights', 'population_se') }}"}

  - name: table_groups
    description: >
      Under `benchmarks.source: table`, the given table.
      One row per department, sex and age range.
    config: {meta: {grain: [department, sex, age_from, age_to]}}
    columns: [*department_or_nation, *sex, *age_from, *age_to, *population, *se]

  - name: combined_census_groups
    description: >
      Under `benchmarks.source: combined_census`, the enumerated and the administrative persons.
      One row per department, sex and age range.
    config: {meta: {grain: [department, sex, age_from, age_to]}}
    columns: [*department_or_nation, *sex, *age_from, *age_to, *population, *se]

  - name: survey_groups
    description: >
      Under `benchmarks.source: survey`, the dual-system estimates.
      One row per department, sex and age at which somebody was enumerated.
    config: {meta: {grain: [department, sex, age_from, age_to]}}
    columns: [*department_or_nation, *sex, *age_from, *age_to, *population, *se]

  - name: projection_groups
    description: >
      Under `benchmarks.source: projection`, the base population.
      One row per department, sex and age range.
    config: {meta: {grain: [department, sex, age_from, age_to]}}
    columns: [*department_or_nation, *sex, *age_from, *age_to, *population, *se]

  - name: margins_groups
    description: >
      Under `benchmarks.source: margins`, the national table.
      One row per department, sex and age range.
    config: {meta: {grain: [department, sex, age_from, age_to]}}
    columns: [*department_or_nation, *sex, *age_from, *age_to, *population, *se]

  - name: benchmark_sprague_ages
    description: >
      Five-year groups opened by Sprague's multipliers: the sum of multiplier × total over four or
      five neighbouring closed groups, to which narrower rows are summed. One row per department,
      sex and single year of a row that spans several.
    config: {meta: {grain: [department, sex, age]}}
    columns: &opened_columns
      - *department_or_nation
      - *sex
      - {name: group_from, description: The youngest age of the group that was opened.}
      - *age
      - {name: estimate, description: "Persons, before negative values are removed."}

  - name: benchmark_spline_ages
    description: >
      Closed groups of any width opened by differencing a monotone cubic (PCHIP) through the
      cumulative population. One row per department, sex and single year.
    config: {meta: {grain: [department, sex, age]}}
    columns: *opened_columns

  - name: benchmark_ages
    description: >
      `benchmark_groups` after `benchmarks.age_groups`. A single year gets its group's total ×
      max(estimate, 0) / the group's sum of these, and that share of its variance; other rows
      are unchanged. One row per department, sex and age range.
    config: {meta: {grain: [department, sex, age_from]}}
    columns: [*department_or_nation, *sex, *age_from, *age_to, *population, *se]

  - name: benchmark_projection
    description: >
      The base population carried to the end of the last year of the components: each cohort's
      base count or births, less its deaths, plus its net migration. One row per department, sex
      and age range. Empty unless `benchmarks.source` is `projection`.
    config: {meta: {grain: [department, sex, age_from]}}
    columns: [*department, *sex, *age_from, *age_to, *population, *se]

  - name: benchmark_margins
    description: >
      Both margins as given and as used. The national table is multiplied by the sum of the
      department totals over its own sum. One row per department, and one per sex and age range.
      Empty unless `benchmarks.source` is `margins`.
    config: {contract: {enforced: true}, meta: {grain: [margin, department, sex, age_from]}}
    columns:
      - {name: margin, data_type: varchar, description: "`department` or `sex_age`."}
      - {name: department, data_type: varchar, description: Null in the national table.}
      - {name: sex, data_type: varchar, description: Null in a department total.}
      - {<<: *age_from, data_type: integer}
      - {<<: *age_to, data_type: integer}
      - {name: given, data_type: double, description: Persons in the input.}
      - {name: reconciled, data_type: double, description: Persons that the benchmarks add up to.}

  - name: benchmark_margin_fit
    description: >
      The enumerated counts × a factor per department × a factor per sex and age, such that both
      reconciled margins hold (iterative proportional fitting). One row per department, sex and age
      range. Empty unless `benchmarks.source` is `margins`.
    config: {meta: {grain: [department, sex, age_from]}}
    columns: [*department, *sex, *age_from, *age_to, *population, *se]

  - name: population_benchmarks
    description: >
      The population that the weights reproduce, from the source that `benchmarks.source` names,
      before thin ages are merged. One row per department, sex and age range; ranges do not overlap.
    config:
      contract: {enforced: true}
      meta: {grain: [department, sex, age_from], is_formula: true}
    columns:
      - {<<: *department, data_type: varchar}
      - {<<: *sex, data_type: varchar}
      - {<<: *age_from, data_type: integer}
      - {<<: *age_to, data_type: integer}
      - {name: population, data_type: double, description: "Persons, certainty units included."}
      - {<<: *se, data_type: double}
