models:
  - name: age_totals
    description: >
      One row per benchmark (department, sex and age), with what was enumerated there.
    config: {meta: {grain: [department, sex, age_from], partition: {by: department}}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age_from, description: "{{ doc('census_weights', 'age_from') }}"}
      - {name: age_to, description: "{{ doc('census_weights', 'age_to') }}"}
      - {name: benchmark, description: "{{ doc('census_weights', 'benchmark') }}"}
      - {name: benchmark_se, description: "{{ doc('census_weights', 'benchmark_se') }}"}
      - {name: enumerated, description: Enumerated persons.}
      - {name: certainty_members, description: Persons in certainty units.}
      - {name: households, description: "Households with a member there, without certainty units."}
      - {name: start_total, description: "{{ doc('census_weights', 'start_total') }}"}

  - name: calibration_rules
    description: >
      One row per department: its cells and bounds, from `calibration` and
      `calibration.by_department`.
    config: {meta: {grain: [department]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - name: has_benchmarks
        description: "False for a name in `calibration.by_department` that is no department."
      - {name: cells, description: "`sex_age`, `sex` or `total`."}
      - {name: age_width, description: "The years of age in a cell, before any is merged."}
      - {name: min_cell_households, description: The fewest households that a cell may have.}
      - name: cell_ratio_lower
        description: "The least that a cell's target may be, over its starting total; null if unbounded."
      - {name: cell_ratio_upper, description: The most that it may be; null if unbounded.}
      - name: g_lower
        description: "{{ doc('census_weights', 'g_lower') }}"
      - {name: g_upper, description: "{{ doc('census_weights', 'g_upper') }}"}
      - name: weight_lower
        description: "{{ doc('census_weights', 'weight_lower') }}"
      - name: weight_upper
        description: "{{ doc('census_weights', 'weight_upper') }}"

  - name: calibration_targets
    description: >
      One row per calibration cell. Ages are first joined as the department's rules ask. Then, from
      the oldest down, a group closes once its household counts sum to `min_cell_households` and its
      remaining benchmark is positive and, over Σ a x, within `cell_ratio_bounds`. Ages left over
      join the last closed group.
    config: {meta: {grain: [cell_key], is_formula: true}}
    columns:
      - {name: cell_key, description: "{{ doc('census_weights', 'cell_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'cell_sex') }}"}
      - {name: age_from, description: "{{ doc('census_weights', 'age_from') }}"}
      - {name: age_to, description: "{{ doc('census_weights', 'age_to') }}"}
      - {name: benchmark_rows, description: How many benchmarks the cell holds.}
      - name: is_merged
        description: "{{ doc('census_weights', 'cell_is_merged') }}"
      - {name: benchmark, description: "{{ doc('census_weights', 'benchmark') }}"}
      - {name: benchmark_se, description: "{{ doc('census_weights', 'benchmark_se') }}"}
      - {name: enumerated, description: Enumerated persons.}
      - {name: certainty_members, description: Persons in certainty units.}
      - {name: start_total, description: "{{ doc('census_weights', 'start_total') }}"}
      - {name: label, description: The cell's name in messages.}
      - {name: target, description: The benchmark less the members of certainty units.}

  - name: household_controls
    description: >
      One row per household and cell in which it has members: the cells' columns of x, in long form.
      Certainty units have no rows.
    config:
      contract: {enforced: true}
      materialized: sliced_table
      meta: {grain: [household_key, cell_key], partition: {by: department, slices: households}}
    columns:
      - name: household_key
        data_type: integer
        description: "{{ doc('census_weights', 'household_key') }}"
      - {name: cell_key, data_type: integer, description: "{{ doc('census_weights', 'cell_key') }}"}
      - {name: members, data_type: integer, description: Its members in the cell.}

data_tests:
  - name: department_rules_apply
    description: Every name in `calibration.by_department` is a department.
