models:
  - name: release_plan
    description: >
      One row per table to copy and macro to store in the release, and per test that this command
      did not run.
    columns:
      - {name: kind, description: "`table`, `macro` or `untested`."}
      - {name: name, description: "The table, macro or test."}
      - {name: source, description: "The relation to copy, or the statement that stores the macro."}
      - {name: descriptions, description: "The table's and its columns' descriptions, as JSON."}
      - {name: slices, description: "The ranges of household keys to copy in turn, as JSON."}

  - name: release
    description: >
      Writes `census.duckdb` and `manifest.json` aside, archives the earlier release if it differs,
      and swaps the new one in. One row.
    config:
      # A Python model that raises prints a traceback; this prints the sentence alone.
      post_hook: select error(problem) from {{ this }} where problem is not null
    columns:
      - {name: path, description: The release folder.}
      - {name: outcome, description: What became of it.}
      - {name: problem, description: "Why it could not be written, or null."}
