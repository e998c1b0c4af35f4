models:
  - name: indicator_plan
    description: >
      One row per indicator of `census.yml`, checked against the records before anything is
      weighted.
    config: {meta: {grain: [indicator]}}
    columns:
      - {name: indicator, description: "The indicator's name in `census.yml`."}
      - {name: label, description: "Its label, or else its name."}
      - {name: unit, description: "`person` or `household`."}
      - name: evaluated_on
        description: >
          The unit, or `household` for a condition on persons that reads only household columns.
      - {name: value_sql, description: "Its expression, as a number."}
      - {name: value_type, description: The SQL type of that number.}
      - {name: numerator_key, description: "The `variable` that sums its values."}
      - name: denominator_key
        description: >
          The `variable` that counts its non-null records, shared by indicators with the same nulls.
      - {name: is_proportion, description: Whether every value lies between 0 and 1.}
      - {name: problem, description: "Why it cannot be computed, or null."}
      - {name: is_count, description: Whether every value is 0 or 1.}
      - {name: warning, description: "Why it looks like a mistake, or null."}

  - name: indicator_domains
    description: >
      One row for the country, and one per domain of `census.yml`.
    config: {meta: {grain: [domain]}}
    columns:
      - {name: domain_position, description: "{{ doc('census_weights', 'domain_position') }}"}
      - {name: domain, description: "{{ doc('census_weights', 'domain') }}"}
      - name: unit
        description: >
          `household` if the members of a household share its value, and otherwise `person`.
      - {name: problem, description: "Why it cannot be used, or null."}
      - name: is_place
        description: Whether its values are areas, which are told apart by their department too.

  - name: likely_missing_codes
    description: >
      One row per numeric column of persons or households that holds a value such as 99, 999 or 9898
      at 1.5 times its largest other value or more, or one such as −9 where the others are not
      negative.
    config: {meta: {grain: [unit, column_name]}}
    columns:
      - {name: unit, description: "`person` or `household`."}
      - {name: column_name, description: The column.}
      - {name: codes, description: Those values.}
      - {name: records, description: The records that have one.}
      - name: smallest_other
        description: "The column's smallest value that does not look like a code."
      - {name: largest_other, description: Its largest such value.}

data_tests:
  - name: indicators_can_be_computed
    description: Every indicator of `census.yml` can be computed from the data.
  - name: domains_are_columns
    description: Every domain of `census.yml` is a column of persons or households.
  - name: indicators_have_values
    description: No indicator is always null, or never true.
  - name: no_missing_code_is_read_as_a_value
    description: No numeric column holds a value that looks like a code for no answer.
