models:
  - name: release_plan
    description: >
      One row per table to copy and macro to store in the release, and per model, seed or test
      that this command left out. Unless there is none of those, nothing is published.
    data_tests: [{census_weights.unique_key: {arguments: {key: [kind, name]}}}]
    columns:
      - {name: kind, description: "`table`, `macro` or `untested`."}
      - {name: name, description: "The table, macro or test."}
      - {name: source, description: "The relation to copy, or the statement that stores the macro."}
      - {name: descriptions, description: "The table's and its columns' descriptions, as JSON."}
      - {name: slices, description: "The ranges of household keys to copy in turn, as JSON."}
      - {name: row_count, description: "The table's rows, which its copy must have too."}
      - {name: position, description: The order in which the macros are stored.}

  - name: release
    description: >
      Copies every published table to `census.duckdb`, writes the manifest and the lineage beside
      it, archives the earlier release if it differs, and swaps the new one in. One row.
    data_tests: [{census_weights.unique_key: {arguments: {key: []}}}]
    config:
      pre_hook: "{{ census_weights.ref_published_tables() }}"
      # A Python model that raises prints a traceback; this prints the sentence alone.
      post_hook: select error(problem) from {{ this }} where problem is not null
    columns:
      - {name: path, description: The release folder.}
      - {name: outcome, description: What became of it.}
      - {name: problem, description: "Why it could not be written, or null."}
