models:
  - name: release_plan
    description: >
      One row per table to copy and macro to store in the release, per table of findings that only
      tests read, and per model, seed or test that this command left out. If any was left out,
      nothing is published.
    config: {meta: {grain: [kind, name]}}
    columns:
      - {name: kind, description: "`table`, `macro`, `findings` or `untested`."}
      - {name: name, description: "The table, macro or test."}
      - {name: source, description: "The relation to copy, less any `personal_columns`, or the statement that stores the macro."}
      - {name: descriptions, description: "The table's and its columns' descriptions, as JSON."}
      - {name: slices, description: "The ranges of household keys to copy in turn, as JSON."}
      - {name: row_count, description: "The table's rows, which its copy must have too."}
      - {name: position, description: The order in which the macros are stored.}

  - name: quality_checks
    description: >
      One row per dbt test that this build ran, with its result, and one that says whether the
      build was whole.
    config: {contract: {enforced: true}, meta: {grain: [test]}}
    columns:
      - {name: test, data_type: varchar, description: The test's name.}
      - name: severity
        data_type: varchar
        description: "`error` if it blocks a release, or `warn`."
      - {name: status, data_type: varchar, description: "`pass`, `warn` or `fail`."}
      - {name: findings, data_type: bigint, description: How many messages it gave.}
      - {name: message, data_type: varchar, description: "Up to 1,000 of them, one a line."}
      - {name: description, data_type: varchar, description: What it checks.}
      - name: is_applicable
        data_type: boolean
        description: Whether this census has anything for the test to check.

  - name: release
    description: >
      Copies every published table to `census.duckdb`, writes the manifest and the lineage beside
      it, archives the earlier release if it differs, and swaps the new one in. One row.
    config:
      meta: {grain: []}
      pre_hook: "{{ census_weights.ref_published_tables() }}"
      # A Python model that raises prints a traceback; this prints the sentence alone.
      post_hook: select error(problem) from {{ this }} where problem is not null
    columns:
      - {name: path, description: The release folder.}
      - {name: outcome, description: What became of it.}
      - {name: problem, description: "Why it could not be written, or null."}

data_tests:
  - name: published_households_keep_their_grain
    config: {meta: {partition: {by: department}}}
    description: No published table of households has two rows with one key.
  - name: published_summaries_keep_their_grain
    description: No other published table has two rows with one key.
