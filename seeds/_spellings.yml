seeds:
  - name: spellings
    description: >
      The spellings of coded values that are understood without `codes` in census.yml. One row per
      spelling and meaning. Case, accents, spaces and punctuation do not matter.
    config:
      column_types: {vocabulary: varchar, spelling: varchar, meaning: varchar, beside: varchar}
    columns:
      - name: vocabulary
        description: The kind of column; `total` and `all` are the labels of total rows.
      - {name: spelling, description: The value as a file has it.}
      - {name: meaning, description: The standard value.}
      - name: beside
        description: >
          For a spelling with two meanings, the spellings of which one must occur in the same
          column for this meaning to hold.
