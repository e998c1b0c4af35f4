models:
  - name: indicator_person_totals
    description: >
      One row per household and combination of the domains that only persons have. The persons are
      read once here: `domain_<n>` holds the nth domain of `census.yml`, `variable_<key>` the total
      of a numerator or denominator that `indicator_plan` evaluates on persons, and `squares_<key>`
      that of its squares.
    config:
      materialized: sliced_table
      meta:
        generated_columns: true
        grain: [household_key, part_key]
        partition: {by: department, unless: across_rows, slices: records}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: part_key, description: Names the combination.}
      - {name: persons, description: How many of its members have these domain values.}

  - name: indicator_household_totals
    description: >
      One row per household, with the domains that its members share and its totals of the person
      and household indicators, named as in `indicator_person_totals`. Where a domain is a place,
      `domain_0` holds the department.
    config:
      materialized: sliced_table
      meta:
        generated_columns: true
        grain: [household_key]
        partition: {by: department, unless: across_rows, slices: records}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: group_key, description: "{{ doc('census_weights', 'domain_group_key') }}"}

  - name: indicator_groups
    description: >
      One row per group and domain that it counts in. Sums are taken by group, and then added up for
      each domain, so that households are read once however many domains they share.
    config: {meta: {grain: [group_key, domain]}}
    columns:
      - {name: group_key, description: "{{ doc('census_weights', 'domain_group_key') }}"}
      - {name: domain_position, description: "{{ doc('census_weights', 'domain_position') }}"}
      - {name: domain, description: "{{ doc('census_weights', 'domain') }}"}
      - {name: domain_value, description: "{{ doc('census_weights', 'domain_value') }}"}
      - {name: department, description: "{{ doc('census_weights', 'place_department') }}"}
      - {name: value_key, description: "{{ doc('census_weights', 'value_key') }}"}

  - name: indicator_values
    description: >
      One row per household, group and variable: the users' columns as long rows. A numerator has
      rows only where a record is not zero; a denominator has them all.
    config:
      materialized: sliced_table
      meta:
        grain: [household_key, group_key, variable]
        partition: {by: department, slices: households}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: group_key, description: "{{ doc('census_weights', 'domain_group_key') }}"}
      - {name: variable, description: "{{ doc('census_weights', 'variable') }}"}
      - {name: y, description: "The variable's total over the household's records in the group."}
      - {name: x, description: How many of those records have a value.}
      - {name: squares, description: The total of their squares.}

  - name: household_indicators
    description: >
      One row per variable of `indicator_plan` and household: the rows of `indicator_values` that
      count in the country.
    config: {meta: {grain: [household_key, variable]}}
    columns:
      - {name: variable, description: "{{ doc('census_weights', 'variable') }}"}
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: y, description: "The household's total of the variable."}
      - {name: x, description: Its records with a value.}

  - name: indicator_department_totals
    description: >
      One row per department and variable of `indicator_plan`, with its total at each stage.
    config: {meta: {grain: [department, variable], partition: {by: department}}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: variable, description: "{{ doc('census_weights', 'variable') }}"}
      - {name: unweighted, description: Σ y.}
      - {name: inverse_probability, description: "Σ d y, with d the non-response weight."}
      - {name: started, description: "Σ a y, with a = d × the locality factor."}
      - {name: calibrated, description: "Σ w y, with w the final weight."}

  - name: indicator_sums
    description: >
      One row per domain value, variable, stratum and locality, with the sums
      that estimates and their errors are made of. H is `square_factor` and h `residual_factor`.
    config:
      materialized: sliced_table
      meta:
        grain: [value_key, variable, stratum, locality_control_key]
        partition:
          by: department
          adds: [total, variance_sum, squares, products, variance_squares, variance_products, record_squares, enumerated, households]
          slices: households
    columns:
      - {name: value_key, description: "{{ doc('census_weights', 'value_key') }}"}
      - {name: variable, description: "{{ doc('census_weights', 'variable') }}"}
      - {name: domain_position, description: "{{ doc('census_weights', 'domain_position') }}"}
      - {name: domain_value, description: "{{ doc('census_weights', 'domain_value') }}"}
      - {name: stratum, description: "{{ doc('census_weights', 'stratum') }}"}
      - name: locality_control_key
        description: "The locality's number among the regressors, if it met its target."
      - {name: total, description: E = Σ w y.}
      - {name: variance_sum, description: Σ h w² y.}
      - {name: squares, description: Σ H w² y².}
      - {name: products, description: Σ H w² y x.}
      - {name: variance_squares, description: Σ h w² y².}
      - {name: variance_products, description: Σ h w² y x.}
      - {name: record_squares, description: "Σ w y² over records, for the design effect."}
      - {name: enumerated, description: Σ y.}
      - {name: households, description: Households with a record that is not zero.}

  - name: indicator_control_sums
    description: >
      One row per domain value, variable and control. Here x is the household's
      value of the control.
    config:
      materialized: sliced_table
      meta:
        grain: [value_key, variable, control_key]
        partition: {by: department, adds: [regression_sum, variance_sum], slices: households}
    columns:
      - {name: value_key, description: "{{ doc('census_weights', 'value_key') }}"}
      - {name: variable, description: "{{ doc('census_weights', 'variable') }}"}
      - {name: control_key, description: "{{ doc('census_weights', 'control_key') }}"}
      - {name: regression_sum, description: "t = Σ q x y, from which the coefficients β follow."}
      - {name: variance_sum, description: Σ h w² x y.}

  - name: indicator_term_sums
    description: >
      One row per domain value, variable and term of the propensity model.
      Empty unless the model is `fitted` or `survey`.
    config:
      materialized: sliced_table
      meta:
        grain: [value_key, variable, term_key]
        partition: {by: department, adds: [first_sum, second_sum], slices: households}
    columns:
      - {name: value_key, description: "{{ doc('census_weights', 'value_key') }}"}
      - {name: variable, description: "{{ doc('census_weights', 'variable') }}"}
      - {name: term_key, description: "The term of `household_terms`."}
      - name: first_sum
        description: "G = Σ `first_slope` z w y, with z the household's value of the term."
      - {name: second_sum, description: "The same with `second_slope`."}
