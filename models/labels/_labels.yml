models:
  - name: column_labels
    description: >
      One row per column of the weighted tables that has a label: that of `labels` in census.yml,
      or else that of its source file. The labels of `department`, `section_id` and `segment_id`
      are the office's own names for those areas.
    config: {contract: {enforced: true}, meta: {grain: [column_name]}}
    columns:
      - name: unit
        data_type: varchar
        description: &unit "`household` for a column of both weighted tables, otherwise `person`."
      - {name: column_name, data_type: varchar, description: &column The column of the weighted tables.}
      - {name: label, data_type: varchar, description: What readers see in place of its name.}

  - name: labels_from_columns
    description: >
      One row per code of a column whose `labels` have `values_from`, with what that other column
      calls it.
    config: {meta: {grain: [column_name, value]}}
    columns:
      - {name: column_name, description: *column}
      - {name: source_column, description: The column that holds the names.}
      - {name: value, description: "The code, or `department/code` where departments name it differently."}
      - {name: labels, description: The names found beside it. It is labelled only if there is one.}

  - name: value_labels
    description: >
      One row per code of a column that has a label or that its source file declares missing.
      census.yml overrides the files code by code.
    config: {contract: {enforced: true}, meta: {grain: [column_name, value]}}
    columns:
      - {name: unit, data_type: varchar, description: *unit}
      - {name: column_name, data_type: varchar, description: *column}
      - name: value
        data_type: varchar
        description: >
          The code, as the column cast to text. That of a section, segment or locality may be
          `department/code`, which names it in that department alone.
      - {name: label, data_type: varchar, description: What readers see in place of the code.}
      - name: is_missing
        data_type: boolean
        description: Whether the code stands for no answer. The column is null in such records.

  - name: publishing_problems
    description: >
      One row per fault in the `tables`, `labels` and `personal_columns` of census.yml, found from
      the names and types of the columns before any weighting.
    config: {meta: {grain: [problem]}}
    columns:
      - {name: setting, description: "`tables`, `labels` or `personal_columns`."}
      - {name: problem, description: "What is wrong, and what to change."}

data_tests:
  - name: tables_can_be_computed
    description: Every table of census.yml names columns that exist, and its SQL is valid.
  - name: personal_columns_can_be_withheld
    description: >
      Every name in `personal_columns` is a column, and no other setting publishes its values.
  - name: labels_name_columns
    description: Every key of `labels` in census.yml is a column of persons or households.
