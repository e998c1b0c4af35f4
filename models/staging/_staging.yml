models:
  - name: stg_households
    description: >
      One row per household with an enumerated member, in key order.
    config: {meta: {grain: [household_key], partition: {by: department, numbers: household_key}}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: section_id, description: "{{ doc('census_weights', 'input_section_id') }}"}
      - {name: segment_type, description: "{{ doc('census_weights', 'input_segment_type') }}"}
      - {name: locality_id, description: "{{ doc('census_weights', 'input_locality_id') }}"}
      - {name: dwelling_type, description: "{{ doc('census_weights', 'input_dwelling_type') }}"}
      - {name: is_certainty, description: "{{ doc('census_weights', 'input_certainty_flag') }}"}
      - {name: mode, description: "{{ doc('census_weights', 'input_response_mode') }}"}
      - {name: linked, description: "{{ doc('census_weights', 'input_linked') }}"}
      - {name: visits, description: "{{ doc('census_weights', 'input_visits') }}"}
      - {name: household_size, description: Enumerated members.}

  - name: stg_persons
    description: >
      One row per enumerated person, with only what calibration needs.
    config: {meta: {grain: counted, partition: {by: department}}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age, description: "{{ doc('census_weights', 'input_completed_age') }}"}

  - name: stg_administrative_counts
    description: >
      Persons known only from registers. One row per department, sex and age.
    config: {meta: {grain: [department, sex, age], partition: {by: department, adds: [persons]}}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age, description: "{{ doc('census_weights', 'input_completed_age') }}"}
      - {name: persons, description: Administrative rows.}

  - name: stg_household_records
    description: >
      One row per household, with the standard columns that its file has and then its further
      columns. It shares only `household_id` with `stg_person_records`.
    config: {meta: {users_columns: true, grain: counted}}
    columns:
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}

  - name: stg_person_records
    description: >
      One row per enumerated person, with the standard columns that its file has and then its
      further columns. Under `unknown_age_or_sex: impute` it also has `sex_is_imputed` and
      `age_is_imputed`.
    config: {meta: {users_columns: true, grain: counted}}
    columns:
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age, description: "{{ doc('census_weights', 'input_completed_age') }}"}

  - name: stg_column_labels
    description: >
      The labels that SPSS and Stata files and dictionaries give to columns. One row per labelled
      column.
    config: {meta: {grain: [unit, column_name]}}
    columns:
      - {name: unit, description: "{{ doc('census_weights', 'input_record_unit') }}"}
      - {name: column_name, description: "{{ doc('census_weights', 'input_labelled_column') }}"}
      - {name: label, description: The column's label.}

  - name: stg_value_labels
    description: >
      The labels that those files give to codes, and the codes that they declare missing. One row
      per column and code.
    config: {meta: {grain: [unit, column_name, value]}}
    columns:
      - {name: unit, description: "{{ doc('census_weights', 'input_record_unit') }}"}
      - {name: column_name, description: "{{ doc('census_weights', 'input_labelled_column') }}"}
      - {name: value, description: "The code, as text."}
      - {name: label, description: Its label; null for a missing code without one.}
      - name: is_missing
        description: "Whether the code stands for no answer, and so is null in its column."

  - name: stg_segments
    description: >
      One row per row of `segments`: its counts, then its further columns.
    config: {meta: {users_columns: true, grain: [department, segment_id]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: web_households, description: Households that answered on the web; null if not given.}
      - name: linked_households
        description: Those of them that a visit was linked to; null if not given.
      - name: absent_households
        description: Households whose residents were absent; null if not given.

  - name: stg_segment_neighbours
    description: >
      One row per ordered pair of adjacent segments, both ways, from the list of neighbours and from
      the polygons.
    config: {meta: {grain: [department, segment_id, neighbour_id]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: neighbour_id, description: The adjacent segment of the same department.}

  - name: stg_segment_shapes
    description: >
      One row per polygon feature of a segment.
    config: {meta: {grain: [department, segment_id, geometry]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: geometry, description: The geometry as GeoJSON text.}

  - name: stg_locality_benchmarks
    description: >
      One row per locality with an independent count of households.
    config: {meta: {grain: [department, locality_id]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: locality_id, description: "{{ doc('census_weights', 'input_locality_id') }}"}
      - {name: households, description: The independent count.}
      - name: previous_census_households
        description: "Households at the previous census, if given."

  - name: stg_household_omission
    description: >
      Under `propensity.model: external`, one row per household that is not a certainty unit, with
      the rate of its class. Otherwise empty.
    config: {meta: {grain: [household_key], partition: {by: department}}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - name: omission_class
        description: "The matching row of `omission_rates`, dense from 1 in key order."
      - {name: omission_rate, description: "{{ doc('census_weights', 'published_omission_rate') }}"}
      - {name: se, description: "{{ doc('census_weights', 'published_rate_se') }}"}

  - name: stg_benchmarks
    description: >
      The benchmark table made long, without totals and subtotals. One row per department, sex and
      age or age group.
    config: {meta: {grain: [department, sex, age_from, age_to]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'input_table_department') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age_from, description: The first age of the row.}
      - {name: age_to, description: The last age of the row; null when it is written as open.}
      - {name: population, description: "Persons, with their share of those of unknown age."}
      - {name: se, description: "{{ doc('census_weights', 'population_se') }}"}

  - name: stg_base_population
    description: >
      The start of a projection, shaped as `stg_benchmarks`. One row per department, sex and age or
      age group.
    config: {meta: {grain: [department, sex, age_from, age_to]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'input_table_department') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age_from, description: The first age of the row.}
      - {name: age_to, description: The last age of the row; null when it is written as open.}
      - {name: population, description: "Persons, with their share of those of unknown age."}
      - {name: se, description: "{{ doc('census_weights', 'population_se') }}"}

  - name: stg_department_totals
    description: >
      One row per department, without the printed total.
    config: {meta: {grain: [department]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: population, description: Persons.}

  - name: stg_demographic_components
    description: >
      One row per department, sex, year and age.
    config: {meta: {grain: [department, sex, year, age]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'input_table_department') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: year, description: The year of the events.}
      - {name: age, description: Age at the end of that year; null for births.}
      - {name: births, description: Births; 0 if not given.}
      - {name: deaths, description: Deaths; 0 if not given.}
      - {name: net_migration, description: Arrivals less departures; 0 if not given.}

  - name: stg_control_totals
    description: >
      The `totals` of every control, without printed totals. One row per control and group.
    config: {meta: {grain: [control, group_values]}}
    columns:
      - {name: control, description: The control's name in census.yml.}
      - {name: file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: row_number, description: "The place among the data rows of that file, from 1."}
      - name: group_values
        description: "The values of the control's `by` columns, as text and as the census spells them."
      - {name: total, description: The total to reach.}
      - {name: se, description: "Its standard error, if given."}

  - name: stg_pes
    description: >
      The post-enumeration survey. One row per domain and value.
    config: {meta: {grain: [domain, domain_value]}}
    columns:
      - {name: domain, description: "A column of persons or households, `age_group` or `all`."}
      - {name: domain_value, description: "Its value as text; an age group reads `25-34` or `65+`."}
      - {name: omission_rate, description: "{{ doc('census_weights', 'published_omission_rate') }}"}
      - {name: se, description: "{{ doc('census_weights', 'published_rate_se') }}"}

  - name: enumerated_households
    description: >
      One row per enumerated household, with the columns of its input: what a user's `sql` sees
      before there are weights.
    config: {meta: {users_columns: true, grain: [household_key]}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'enumerated_members') }}"}

  - name: enumerated_persons
    description: >
      One row per enumerated person, with the columns of their input and of their household.
    config: {meta: {users_columns: true, grain: counted}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'enumerated_members') }}"}

  - name: stg_pes_persons
    description: >
      The persons whom the post-enumeration survey found. One row per person. Its further columns
      follow.
    config: {meta: {users_columns: true, grain: counted}}
    columns:
      - &file {name: _file, description: "{{ doc('census_weights', 'input_file') }}"}
      - &row {name: _row, description: "{{ doc('census_weights', 'input_row') }}"}
      - name: matched
        description: The chance that the census counted the person too; null if unresolved.
      - &weight {name: weight, description: "{{ doc('census_weights', 'sample_weight') }}"}
      - &cluster {name: cluster, description: "{{ doc('census_weights', 'sample_cluster') }}"}
      - &stratum {name: stratum, description: "{{ doc('census_weights', 'sample_stratum') }}"}
      - &surveyed_department {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - &surveyed_sex {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - &surveyed_age {name: age, description: Age in completed years on the census date.}
      - {name: household_matched, description: The chance that it counted the person's household.}
      - {name: mover, description: "`in` or `out` for one who moved since the census date."}

  - name: stg_pes_person_enumerations
    description: >
      The census's persons in the clusters of the post-enumeration survey. One row per record. Its
      further columns follow.
    config: {meta: {users_columns: true, grain: counted}}
    columns:
      - *file
      - *row
      - {name: correct, description: The chance that the record is correct; null if unresolved.}
      - *weight
      - *cluster
      - *stratum
      - *surveyed_department
      - *surveyed_sex
      - *surveyed_age
      - {name: duplicate, description: "If it is not correct, the chance that it is a duplicate."}

  - name: stg_sex_ratios
    description: The sex ratios of demographic analysis. One row per age group.
    config: {meta: {grain: [age_from, age_to]}}
    columns:
      - {name: age_from, description: "{{ doc('census_weights', 'age_from') }}"}
      - {name: age_to, description: "{{ doc('census_weights', 'age_to') }}"}
      - {name: males_per_100_females, description: The ratio.}

  - name: stg_pes_households
    description: >
      The households that the post-enumeration survey found. One row per household. Its further
      columns follow, and under `propensity.model: survey` one of them is named after each
      covariate.
    config: {meta: {users_columns: true, grain: [_file, _row]}}
    columns:
      - {name: _file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: _row, description: "{{ doc('census_weights', 'input_row') }}"}
      - {name: matched, description: Whether the census counted it too.}
      - {name: weight, description: "{{ doc('census_weights', 'sample_weight') }}"}
      - {name: cluster, description: "{{ doc('census_weights', 'sample_cluster') }}"}
      - {name: stratum, description: "{{ doc('census_weights', 'sample_stratum') }}"}

  - name: stg_pes_enumerations
    description: >
      The census households that the post-enumeration survey checked. One row per household. Its
      further columns follow, and under `propensity.model: survey` one of them is named after each
      covariate.
    config: {meta: {users_columns: true, grain: [_file, _row]}}
    columns:
      - {name: _file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: _row, description: "{{ doc('census_weights', 'input_row') }}"}
      - {name: correct, description: Whether the census was right to count it.}
      - {name: weight, description: "{{ doc('census_weights', 'sample_weight') }}"}
      - {name: cluster, description: "{{ doc('census_weights', 'sample_cluster') }}"}
      - {name: stratum, description: "{{ doc('census_weights', 'sample_stratum') }}"}

  - name: stg_direct_estimates
    description: >
      A survey's estimates. One row per segment that has one.
    config: {meta: {grain: [department, segment_id]}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: estimate, description: The direct estimate.}
      - {name: variance, description: Its sampling variance.}
