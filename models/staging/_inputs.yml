models:
  - name: input_readings
    description: >
      Loads every input into schema `census_input`, which makes the sources of this project. One row
      per file, or per block of a file, that it read.
    columns:
      - {name: input, description: "The input, as `inputs` in census.yml names it."}
      - name: path
        description: "The file, from the census folder where it lies inside; or the host project's model."
      - {name: sha256, description: The SHA-256 of the file as it lies on disk; null for a model.}
      - {name: bytes, description: The size of the file.}
      - {name: rows, description: "Rows between header and footnotes, before `where`."}
      - name: format
        description: "`csv`, `parquet`, `workbook`, `spss`, `stata`, `geojson` or `relation`."
      - {name: encoding, description: The encoding that its text was read in.}
      - {name: delimiter, description: The separator of a text file.}
      - {name: sheet, description: The sheets read from a workbook.}
      - {name: header_row, description: "The row of the header, from 1."}
      - {name: footer_rows, description: Footnotes and totals of records left out at the end.}

  - name: input_files
    description: >
      What the census was built from, and how it was read. One row per input and file.
    config: {contract: {enforced: true}, meta: {published: true}}
    columns:
      - name: input
        data_type: varchar
        description: "The input, as `inputs` in census.yml names it."
      - name: path
        data_type: varchar
        description: "The file, from the census folder where it lies inside; or the host project's model."
      - name: sha256
        data_type: varchar
        description: The SHA-256 of the file as it lies on disk; null for a model.
      - {name: bytes, data_type: bigint, description: The size of the file.}
      - name: rows
        data_type: bigint
        description: "Rows between header and footnotes, before `where`."
      - name: format
        data_type: varchar
        description: "`csv`, `parquet`, `workbook`, `spss`, `stata`, `geojson` or `relation`."
      - {name: encoding, data_type: varchar, description: The encoding that its text was read in.}
      - {name: delimiter, data_type: varchar, description: The separator of a text file.}
      - {name: sheet, data_type: varchar, description: The sheets read from a workbook.}
      - {name: header_row, data_type: integer, description: "The row of the header, from 1."}
      - name: footer_rows
        data_type: integer
        description: Footnotes and totals of records left out at the end.

  - name: input_households
    description: >
      The households before their checks, joined to a count of their members. One row per row of
      `households`, and one per identifier that only persons have.
    columns:
      - {name: file, description: The file; null for a household that only persons name.}
      - {name: household_id, description: The household's identifier.}
      - {name: department, description: The department's code.}
      - {name: segment_id, description: The segment's code within its department.}
      - {name: section_id, description: "The section's code, if given."}
      - {name: segment_type, description: "The kind of segment, such as urban or rural, if given."}
      - {name: locality_id, description: "The locality's code, if given."}
      - {name: dwelling_type, description: "`private` (the default), `collective` or `homeless`."}
      - name: is_certainty
        description: "The input's own flag, false by default. See the macro `is_certainty_unit`."
      - {name: mode, description: "`CAWI`, `CAPI`, `CATI` or null."}
      - {name: linked, description: Whether an enumerator's visit was linked to the web answer.}
      - {name: visits, description: How many visits the household took.}
      - name: household_size
        description: Enumerated members; null when no person at all names it.

  - name: input_cell_faults
    description: >
      The checks that apply to every input: cells that are empty or unreadable, repeated keys and
      printed totals that do not add up. One row per fault.
    columns:
      - {name: input, description: "The input, as `inputs` in census.yml names it."}
      - {name: file, description: "The file, from the census folder; or the host project's model."}
      - {name: column_name, description: The standard column concerned.}
      - name: problem
        description: "The kind of problem, such as `empty`, `unreadable` or `repeated`."
      - name: row_key
        description: "The row's key as written or, where that is empty, its position among the data rows."
      - {name: value, description: "The cell as written, or what is wrong with the row."}

  - name: input_offending_rows
    description: >
      Everything wrong with rows of the inputs, within an input and across them. One row per fault.
    columns:
      - {name: input, description: "The input, as `inputs` in census.yml names it."}
      - {name: file, description: "The file, from the census folder; or the host project's model."}
      - {name: column_name, description: The standard column concerned.}
      - name: problem
        description: "The kind of problem, such as `empty`, `unreadable` or `repeated`."
      - name: row_key
        description: "The row's key as written or, where that is empty, its position among the data rows."
      - {name: value, description: "The cell as written, or what is wrong with the row."}

  - name: input_problems
    description: >
      Everything that stops the inputs from being weighted. One row per file, column and kind of
      problem. Every `stg_` model waits until this is found empty.
    columns:
      - {name: input, description: "The input, as `inputs` in census.yml names it."}
      - {name: file, description: "The file, from the census folder; or the host project's model."}
      - {name: column_name, description: The standard column concerned.}
      - name: problem
        description: "The kind of problem, such as `empty`, `unreadable` or `repeated`."
      - {name: count, description: Offending rows; null for a problem with a whole file or column.}
      - {name: first_keys, description: The first five keys among them.}
      - {name: message, description: "The problem and its remedy, as a sentence."}

data_tests:
  - name: inputs_are_valid
    description: Every input can be read, and its rows are whole, distinct and consistent.
  - name: inputs_need_no_second_look
    description: No encoding was assumed, no row padded, no column left unread and no age imputed.
