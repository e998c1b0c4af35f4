seeds:
  - name: spellings
    description: >
      The spellings of coded values that are understood without `codes` in census.yml. One row per
      spelling and meaning. Case, accents, spaces and punctuation do not matter.
    config:
      column_types: {vocabulary: varchar, spelling: varchar, meaning: varchar, beside: varchar}
      meta: {grain: [vocabulary, spelling, meaning]}
    columns:
      - name: vocabulary
        description: >
          The kind of column, or of label in a published table: `total` and `all` for total rows,
          `unknown` for no answer, `open` for an open age that gives no number, `statistic`
          for a figure that is no count; and `heading` for the headings of its columns.
      - {name: spelling, description: The value as a file has it.}
      - {name: meaning, description: The standard value.}
      - name: beside
        description: >
          For a spelling with two meanings, the spellings of which one must occur in the same
          column, or among its file's headings, for this meaning to hold. `a+b` needs both.
