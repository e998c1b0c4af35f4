models:
  - name: control_groups
    description: >
      One row per total of a control in census.yml, matched to its group of enumerated records.
    config: {meta: {grain: [group_key]}}
    columns:
      - {name: group_key, description: &group_key "{{ doc('census_weights', 'group_key') }}"}
      - {name: control, description: The control's name in census.yml.}
      - {name: unit, description: &unit "{{ doc('census_weights', 'control_unit') }}"}
      - {name: value_sql, description: "A record's value, with null and NaN as false or 0."}
      - {name: is_condition, description: Whether that is yes or no rather than an amount.}
      - {name: by_columns, description: The columns whose codes `group_values` gives.}
      - {name: group_values, description: &values "{{ doc('census_weights', 'group_values') }}"}
      - {name: group_label, description: &label "{{ doc('census_weights', 'group_label') }}"}
      - name: department
        description: &department "{{ doc('census_weights', 'control_department') }}"
      - {name: file, description: The file that gives the total.}
      - {name: row_number, description: "Its data row there, from 1."}
      - {name: total, description: &total "{{ doc('census_weights', 'control_total') }}"}
      - {name: se, description: &se "{{ doc('census_weights', 'control_se') }}"}
      - {name: tolerance, description: &tolerance "{{ doc('census_weights', 'tolerance') }}"}
      - {name: magnitude, description: &magnitude "{{ doc('census_weights', 'magnitude') }}"}
      - name: has_negative_values
        description: &negative Whether any record of the group has a value below 0.
      - {name: is_small_zone, description: &zone "{{ doc('census_weights', 'is_small_zone') }}"}
      - {name: problem, description: "Why the control cannot be used, or null."}

  - name: control_contributions
    description: >
      One row per household, certainty units included, and further total to which it adds anything
      but 0: the sum of the control's `sql` over its members in the group, or its own value.
    config:
      materialized: sliced_table
      meta:
        grain: [household_key, group_key]
        is_formula: true
        partition: {by: department, unless: across_rows, slices: records}
    columns:
      - name: household_key
        description: &household_key "{{ doc('census_weights', 'household_key') }}"
      - {name: group_key, description: *group_key}
      - {name: value, description: &value What the household adds to the total.}

  - name: given_targets
    description: >
      One row per column of x: the cells of the benchmarks, the groups of each control, and any
      classes of household size, whose totals are not known yet.
    config: {meta: {grain: [control_key]}}
    columns:
      - {name: control_key, description: &control_key "{{ doc('census_weights', 'control_key') }}"}
      - {name: group_key, description: Its row of `control_groups` or `size_classes`; null for a cell.}
      - {name: control, description: "{{ doc('census_weights', 'control') }}"}
      - {name: department, description: *department}
      - {name: group_values, description: *values}
      - {name: group_label, description: *label}
      - {name: label, description: The total's name in messages.}
      - {name: unit, description: *unit}
      - {name: total, description: *total}
      - {name: se, description: *se}
      - {name: tolerance, description: *tolerance}
      - {name: magnitude, description: *magnitude}
      - {name: has_negative_values, description: *negative}
      - {name: is_small_zone, description: *zone}
      - {name: certainty_part, description: "{{ doc('census_weights', 'certainty_part') }}"}
      - name: reported_total
        description: >
          Under `calibration.missed_members`, the total without those members; null for a control
          of persons.

  - name: control_targets
    description: >
      One row per total that the weights must meet: those of `given_targets`, with the households
      by size filled in.
    config: {meta: {grain: [control_key]}}
    columns:
      - {name: control_key, description: *control_key}
      - {name: group_key, description: Its row of `control_groups` or `size_classes`; null for a cell.}
      - {name: control, description: "{{ doc('census_weights', 'control') }}"}
      - {name: department, description: *department}
      - {name: group_values, description: *values}
      - {name: group_label, description: *label}
      - {name: label, description: The total's name in messages.}
      - {name: unit, description: *unit}
      - {name: total, description: *total}
      - {name: se, description: *se}
      - {name: tolerance, description: *tolerance}
      - {name: magnitude, description: *magnitude}
      - {name: has_negative_values, description: *negative}
      - {name: is_small_zone, description: *zone}
      - {name: certainty_part, description: "{{ doc('census_weights', 'certainty_part') }}"}
      - {name: target, description: The total less `certainty_part`.}

  - name: calibration_households
    description: >
      One row per household that is not a certainty unit: the weight that calibration starts from,
      and the part of it that may move.
    config: {meta: {grain: [household_key]}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: household_size, description: Enumerated members.}
      - {name: start_weight, description: a = d × locality factor.}
      - {name: movable_weight, description: "{{ doc('census_weights', 'movable_weight') }}"}

  - name: cell_sources
    description: >
      One row per cell and source of the survey's error. Empty unless the weights use the survey's
      persons.
    config: {meta: {grain: [cell_key, source_key]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: cell_key, description: "{{ doc('census_weights', 'cell_key') }}"}
      - {name: source_key, description: &source "The source, as in `coverage_sources`."}
      - {name: deviation, description: How far one standard deviation of it moves the benchmark.}
      - {name: reported_deviation, description: The same for `reported_total`.}

  - name: total_sources
    description: >
      The errors that totals share because one survey gave them. One row per total and independent
      source of error that moves it.
    config: {contract: {enforced: true}, meta: {grain: [control_key, source_key]}}
    columns:
      - {name: control_key, data_type: integer, description: *control_key}
      - name: moves
        data_type: varchar
        description: >
          `total` for a cell. `multiplier` for households by size, where each gains its
          `regression_weight` times the deviation before the other totals are met again.
      - {name: source_key, data_type: integer, description: *source}
      - {name: deviation, data_type: double, description: The change by one standard deviation.}

  - name: household_control_values
    description: >
      One row per household and further total to which it adds anything but 0: the columns of x
      beyond the cells, in long form. Certainty units have no rows.
    config: {contract: {enforced: true}, meta: {grain: [household_key, control_key]}}
    columns:
      - {name: household_key, data_type: integer, description: *household_key}
      - {name: control_key, data_type: integer, description: *control_key}
      - {name: value, data_type: double, description: *value}

data_tests:
  - name: controls_can_be_computed
    description: >
      Every control's `sql` and `by` can be evaluated, every group of its totals has records, and
      no more than `calibration.max_joint_totals` are solved together.
  - name: controls_name_their_places
    description: No total adds up sections, segments or localities of several departments.
  - name: certainty_units_fit_their_totals
    description: Certainty units alone exceed no benchmark and no control's total.
