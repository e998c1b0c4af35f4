sources:
  - name: census_input
    description: >
      The census's inputs, as `input_readings` loads them from files or from a host project's
      models. An absent input is an empty table. Each has its standard columns, typed and in
      standard spelling; `_given_<column>`, the cell as written; `_file`; `_row`; and `_is_total`.
    schema: census_input
    tables:
      - {name: persons, description: "One row per person, enumerated or administrative."}
      - name: households
        description: One row per household, from its own file or from the columns on `persons`.
      - {name: benchmarks, description: "Population by department, sex and age or age group."}
      - {name: department_totals, description: Population by department.}
      - {name: base_population, description: The population that a projection starts from.}
      - {name: demographic_components, description: "Births, deaths and net migration by year."}
      - {name: segments, description: Fieldwork counts and covariates by segment.}
      - {name: segment_neighbours, description: Pairs of adjacent segments.}
      - {name: segment_shapes, description: The polygon of each segment.}
      - {name: locality_benchmarks, description: Independent counts of households by locality.}
      - {name: omission_rates, description: Omission rates by class of household.}
      - {name: pes, description: Omission rates of the post-enumeration survey by domain.}
      - {name: direct_estimates, description: Survey estimates and their variances by segment.}
      - {name: shape_neighbours, description: Pairs of segments whose polygons share a border.}
      - name: household_classes
        description: Each household's values of the columns that `omission_rates` is keyed by.
      - name: standard_columns
        description: The standard columns of each input that was opened, with the file's headings.
      - {name: findings, description: Problems and warnings about whole files and columns.}
