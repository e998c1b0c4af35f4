seeds:
  - name: cv_bands
    description: >
      One row per quality band of the coefficient of variation, as Uruguay's INE sets them.
    config:
      column_types: {quality: varchar, cv_from: double, cv_below: double}
      meta: {grain: [quality]}
    columns:
      - {name: quality, description: The band.}
      - {name: cv_from, description: "Its lowest CV, in percent."}
      - {name: cv_below, description: The CV at which the next band starts.}
