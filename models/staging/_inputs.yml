models:
  - name: input_readings
    description: >
      Opens every input and works out how to read it. One row per input, given or not, and one for
      `shape_neighbours`, the pairs of segments whose polygons share a border. Parquet files and a
      host project's models are read where they lie; any other file is parsed once, into
      `.work/inputs`.
    config: {pre_hook: "{{ census_weights.opens_every_input() }}", meta: {grain: [input]}}
    columns:
      - {name: input, description: "{{ doc('census_weights', 'input_name') }}"}
      - {name: query, description: The SQL that selects its rows under the standard columns.}
      - {name: checks, description: The select list that adds the columns by which rows are checked.}
      - {name: row_count, description: Rows that the query gives.}
      - {name: column_count, description: Columns that the query gives.}
      - {name: kept_columns, description: The standard and further columns of its staged model.}
      - name: is_imputed
        description: Whether an unknown sex or age is drawn instead of stopping the build.
      - {name: checked_columns, description: The columns that `input_table_rows` takes of it.}
      - {name: place_codes, description: The columns to respell as the census spells its codes.}
      - name: checks_totals
        description: Whether its printed totals must equal the sums of their rows.
      - {name: files, description: "Each file or block read, with the columns of `input_files`."}
      - name: standard_columns
        description: "Each standard column, with its heading in the file and what it should hold."
      - name: findings
        description: "Problems and warnings about whole files and columns, as sentences."
      - {name: column_labels, description: The labels that its files give to columns.}
      - name: value_labels
        description: "The labels that its files give to codes, and the codes that they declare missing."

  - name: input_files
    description: >
      What the census was built from, and how it was read. One row per input and file.
    config: {contract: {enforced: true}, meta: {grain: [input, path]}}
    columns:
      - {name: input, data_type: varchar, description: "{{ doc('census_weights', 'input_name') }}"}
      - {name: path, data_type: varchar, description: "{{ doc('census_weights', 'input_file') }}"}
      - name: sha256
        data_type: varchar
        description: The SHA-256 of the file as it lies on disk; null for a model.
      - {name: bytes, data_type: bigint, description: The size of the file.}
      - name: rows
        data_type: bigint
        description: "Rows between header and footnotes, before `where`."
      - name: format
        data_type: varchar
        description: "Such as `csv`, `parquet`, `workbook`, `spss` or `cspro`; `relation` for a model."
      - {name: encoding, data_type: varchar, description: The encoding that its text was read in.}
      - {name: delimiter, data_type: varchar, description: The separator of a text file.}
      - {name: sheet, data_type: varchar, description: The sheets read from a workbook.}
      - {name: header_row, data_type: integer, description: "The row of the header, from 1."}
      - name: footer_rows
        data_type: integer
        description: Footnotes and totals of records left out at the end.
      - name: left_out
        data_type: varchar
        description: "The rows that were not read as data, counted by kind; null if none."

  - name: input_persons
    description: >
      The persons before their checks. One row per row of the file that `where` keeps, enumerated or
      administrative.
      {{ doc('census_weights', 'unchecked_columns') }}
    config: {meta: {users_columns: true, grain: counted}}
    columns:
      - {name: _file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: _row, description: "{{ doc('census_weights', 'input_row') }}"}
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age, description: "{{ doc('census_weights', 'input_completed_age') }}"}

  - name: input_household_rows
    description: >
      The households before their checks. One row per row of their file that `where` keeps or,
      without such a file, per set of household columns on the persons.
      {{ doc('census_weights', 'unchecked_columns') }}
    config: {meta: {users_columns: true, grain: counted}}
    columns:
      - {name: _file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}

  - name: input_table_rows
    description: >
      The small inputs before their checks, with codes spelled as the census spells them. One row
      per row of any input but the persons and households. A column that an input lacks is null.
    config: {meta: {grain: [input, _position], partition: {by: nothing}}}
    columns:
      - {name: input, description: "{{ doc('census_weights', 'input_name') }}"}
      - {name: _position, description: "The row's place in its input, from 0."}
      - {name: _file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: _row, description: "{{ doc('census_weights', 'input_row') }}"}
      - {name: _is_total, description: Whether it is a printed total.}
      - {name: _scale, description: What its figures were multiplied by.}
      - {name: _row_key, description: "{{ doc('census_weights', 'input_row_key') }}"}
      - name: _faulty_cells
        description: "The cells that are empty or unreadable, as column and text."
      - {name: _is_faulty, description: Whether it has any such cell and is no printed total.}
      - name: _key
        description: The values that no other row of the input may have; null if it is spared.
      - {name: _key_column, description: The column that a repeated key is blamed on.}
      - name: _class
        description: "In `omission_rates`, the class of households that the rate is for."
      - {name: group_values, description: "In a control's totals, the values of its `by` columns."}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age, description: "The age, or the first of a group."}
      - {name: age_to, description: The last age of a group; null if it is open.}
      - {name: population, description: Persons.}
      - {name: se, description: "The standard error of the population, rate or total."}
      - {name: age_is_unknown, description: Whether the row holds the persons of unknown age.}
      - {name: year, description: "The year of the births, deaths and migration."}
      - {name: births, description: Births.}
      - {name: deaths, description: Deaths.}
      - {name: net_migration, description: Arrivals less departures.}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: web_households, description: Households that answered on the web.}
      - {name: linked_households, description: Those of them that a visit was linked to.}
      - {name: absent_households, description: Households whose residents were absent.}
      - {name: neighbour_id, description: An adjacent segment.}
      - {name: geometry, description: A segment's polygon as GeoJSON text.}
      - {name: locality_id, description: "{{ doc('census_weights', 'input_locality_id') }}"}
      - {name: households, description: A locality's independent count.}
      - {name: previous_census_households, description: Its households at the previous census.}
      - {name: omission_rate, description: "{{ doc('census_weights', 'published_omission_rate') }}"}
      - {name: cv, description: The rate's coefficient of variation.}
      - {name: margin_of_error, description: Half the width of the rate's interval.}
      - {name: low, description: The lower end of that interval.}
      - {name: high, description: Its upper end.}
      - {name: domain, description: What a rate of the survey is by.}
      - {name: domain_value, description: The value of that domain.}
      - {name: estimate, description: A segment's direct estimate.}
      - {name: variance, description: Its sampling variance.}
      - {name: males_per_100_females, description: The sex ratio of an age group.}
      - {name: total, description: A control's total.}

  - name: input_households
    description: >
      The households before their checks, joined to a count of their members. One row per row of
      `households`, and one per identifier that only persons have.
    config: {meta: {grain: counted, partition: {by: department}}}
    columns:
      - {name: file, description: The file; null for a household that only persons name.}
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
      - name: household_size
        description: Enumerated members; null when no person at all names it.

  - name: input_cell_faults
    description: >
      The checks that apply to every input: cells that are empty or unreadable, repeated keys and
      printed totals that do not add up. One row per fault.
    config:
      meta:
        grain: [input, file, column_name, problem, row_key, value]
        partition: {by: department, repeats: true}
    columns:
      - {name: input, description: "{{ doc('census_weights', 'input_name') }}"}
      - {name: file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: column_name, description: "{{ doc('census_weights', 'standard_column') }}"}
      - {name: problem, description: "{{ doc('census_weights', 'input_problem') }}"}
      - {name: row_key, description: "{{ doc('census_weights', 'input_row_key') }}"}
      - {name: value, description: "{{ doc('census_weights', 'fault_value') }}"}
      - {name: cases, description: "{{ doc('census_weights', 'fault_cases') }}"}

  - name: input_offending_rows
    description: >
      Everything wrong with rows of the inputs, within an input and across them. One row per fault.
    config:
      meta:
        grain: [input, file, column_name, problem, row_key, value]
        partition: {by: department, repeats: true}
    columns:
      - {name: input, description: "{{ doc('census_weights', 'input_name') }}"}
      - {name: file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: column_name, description: "{{ doc('census_weights', 'standard_column') }}"}
      - {name: problem, description: "{{ doc('census_weights', 'input_problem') }}"}
      - {name: row_key, description: "{{ doc('census_weights', 'input_row_key') }}"}
      - {name: value, description: "{{ doc('census_weights', 'fault_value') }}"}
      - {name: cases, description: "{{ doc('census_weights', 'fault_cases') }}"}

  - name: input_problems
    description: >
      Everything that stops the inputs from being weighted. One row per file, column and kind of
      problem, and per sentence about a whole file. Every `stg_` model waits until this is found
      empty.
    config: {meta: {grain: [input, file, column_name, problem, message]}}
    columns:
      - {name: input, description: "{{ doc('census_weights', 'input_name') }}"}
      - {name: file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: column_name, description: "{{ doc('census_weights', 'standard_column') }}"}
      - {name: problem, description: "{{ doc('census_weights', 'input_problem') }}"}
      - {name: count, description: Offending rows; null for a problem with a whole file or column.}
      - {name: first_keys, description: The first five keys among them.}
      - {name: message, description: "The problem and its remedy, as a sentence."}

  - name: imputation_counts
    description: >
      Under `unknown_age_or_sex: impute`, the country's persons of known sex and age. One row per sex
      and age. Otherwise empty.
    config: {meta: {grain: [sex, age], partition: {by: department, adds: [persons]}}}
    columns:
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age, description: "{{ doc('census_weights', 'input_completed_age') }}"}
      - {name: persons, description: "Persons, enumerated or administrative."}

  - name: imputed_persons
    description: >
      Under `unknown_age_or_sex: impute`, one row per person of unknown sex or age, with sex drawn
      given age and then age given sex, in proportion to the country's known persons. Otherwise
      empty. It has the columns of `input_persons`.
    config: {meta: {users_columns: true, grain: [_file, _row], partition: {by: department}}}
    columns:
      - {name: _file, description: "{{ doc('census_weights', 'input_file') }}"}
      - {name: _row, description: "{{ doc('census_weights', 'input_row') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age, description: "{{ doc('census_weights', 'input_completed_age') }}"}
      - {name: sex_is_imputed, description: Whether the sex was drawn.}
      - {name: age_is_imputed, description: Whether the age was drawn.}

data_tests:
  - name: inputs_are_valid
    description: Every input can be read, and its rows are whole, distinct and consistent.
  - name: inputs_keep_their_grain
    description: No staged input has two rows with one key.
  - name: inputs_lose_no_row
    description: The staged persons and households are as many as were read.
  - name: inputs_need_no_second_look
    description: No encoding was assumed, no row padded, no file or column left unread and no age imputed.
