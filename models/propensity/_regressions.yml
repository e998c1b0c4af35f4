models:
  - name: household_terms
    description: >
      One row per household and term of its regressions that is not zero, under `fitted` and
      `survey`. Certainty units have none.
    config: {contract: {enforced: true}, meta: {published: true}}
    columns:
      - name: household_key
        data_type: integer
        description: "{{ doc('census_weights', 'household_key') }}"
      - {name: term_key, data_type: integer, description: The term's number.}
      - {name: value, data_type: double, description: The household's value of the term.}

  - name: coefficient_sources
    description: >
      One row per regression, term and independent source of error that moves its coefficient: a
      square root of the coefficients' covariance.
    config: {contract: {enforced: true}, meta: {published: true}}
    columns:
      - {name: regression, data_type: integer, description: 1 or 2.}
      - {name: term_key, data_type: integer, description: The term's number.}
      - {name: source_key, data_type: integer, description: The source's number.}
      - name: deviation
        data_type: double
        description: How far one standard deviation of the source moves the coefficient.
      - name: is_shared
        data_type: boolean
        description: Whether the source moves every department, as a survey's do.
