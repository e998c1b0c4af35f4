models:
  - name: weighted_households
    description: >
      One row per household: the input's own columns, then its weights and design columns.
    config:
      meta: {published: true}
    columns:
      - {name: household_id, description: The household's identifier.}
      - {name: department, description: The department.}
      - {name: segment_id, description: "The segment's code, unique within its department."}
      - name: household_key
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - {name: household_size, description: Enumerated members.}
      - {name: weight, description: The final weight w = d × locality factor × g.}
      - name: integer_weight
        description: The floor or the ceiling of `weight`, drawn so that the cell totals hold.
      - name: stratum
        description: >
          The variance stratum: a segment, split by omission class, with its certainty units apart.
      - name: sampling_fraction
        description: The stratum's φ, for the finite-population correction; 1 for certainty units.

  - name: weighted_persons
    description: >
      One row per enumerated person: the input's own columns, then those of `weighted_households`.
    config:
      meta: {published: true}
    columns:
      - {name: household_id, description: The household's identifier.}
      - {name: sex, description: "`male` or `female`."}
      - {name: age, description: Age in completed years.}
      - {name: department, description: The department.}
      - {name: segment_id, description: "The segment's code, unique within its department."}
      - name: household_key
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - {name: household_size, description: Enumerated members.}
      - {name: weight, description: The final weight w = d × locality factor × g.}
      - name: integer_weight
        description: The floor or the ceiling of `weight`, drawn so that the cell totals hold.
      - name: stratum
        description: >
          The variance stratum: a segment, split by omission class, with its certainty units apart.
      - name: sampling_fraction
        description: The stratum's φ, for the finite-population correction; 1 for certainty units.

  - name: variance_strata
    data_tests: [{census_weights.unique_key: {arguments: {key: [stratum]}}}]
    description: >
      One row per stratum, with the coefficients of its variance: h Σz² − centring (Σz)² for the
      design, plus count (Σz)² for the chance in how many of its households were reached.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - name: stratum
        data_type: integer
        description: >
          The variance stratum: a segment, split by omission class, with its certainty units apart.
      - {name: department, data_type: varchar, description: The department.}
      - name: segment_key
        data_type: integer
        description: The segment's number, from 1 in the order of department and code.
      - name: is_certainty
        data_type: boolean
        description: Whether it is a certainty unit, which keeps weight 1.
      - {name: households, data_type: bigint, description: "m, its households."}
      - name: sampling_fraction
        data_type: double
        description: The stratum's φ, for the finite-population correction; 1 for certainty units.
      - name: responsive_share
        data_type: double
        description: >
          s, the share of its households whose weight follows the estimated rate: none if capped,
          and not those held at `calibration.weight_bounds`.
      - name: square_factor
        data_type: double
        description: >
          h = (1 − φ) m / (m − 1); for a lone household, as `variance.lonely_segment` says.
      - {name: centring_factor, data_type: double, description: h / m; 0 for a lone household.}
      - name: count_factor
        data_type: double
        description: >
          The relative variance of its weighted count: P (1 − r) (s / (r d) + 1 − s)² / m² under a
          linkage model, and (1 − φ) / m under `external` and `none`.

  - name: variance_loadings
    description: >
      One row per stratum and estimated rate that moves its weights: the relative change in the
      stratum's total per unit of error. For a pool under `dual_system` it is −s P / (r² ΣW m d) per
      linked household.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - name: stratum
        data_type: integer
        description: >
          The variance stratum: a segment, split by omission class, with its certainty units apart.
      - {name: department, data_type: varchar, description: The department.}
      - name: rate_key
        data_type: integer
        description: >
          The estimated rate: a pool, an omission class or, negated, a segment's own linked count.
      - {name: loading, data_type: double, description: The relative change.}

  - name: variance_sources
    description: >
      One row per estimated rate and independent source of its error: a segment's linked count, with
      deviation √(W r (1 − r)), or an external rate, with its `se`.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - name: rate_key
        data_type: integer
        description: >
          The estimated rate: a pool, an omission class or, negated, a segment's own linked count.
      - {name: source_key, data_type: integer, description: The segment or the omission class.}
      - {name: deviation, data_type: double, description: The source's standard deviation.}
      - name: is_shared
        data_type: boolean
        description: Whether it moves weights in more than one department.

  - name: variance_households
    description: >
      One row per household, with what the variance formulas need of it.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - name: household_key
        data_type: integer
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - name: stratum
        data_type: integer
        description: >
          The variance stratum: a segment, split by omission class, with its certainty units apart.
      - name: locality_control_key
        data_type: integer
        description: Its locality's number among the regressors, if the locality met its target.
      - name: weight
        data_type: double
        description: The final weight w = d × locality factor × g.
      - name: square_factor
        data_type: double
        description: >
          h = (1 − φ) m / (m − 1); for a lone household, as `variance.lonely_segment` says.
      - name: regression_weight
        data_type: double
        description: >
          a / n, its weight in the regression on the cells; 0 for certainty units and at a bound.

  - name: variance_matrices
    description: >
      One row per regressor (cell or locality), stratum, and source shared between departments.
      These are the parts of the residual variance that do not depend on the variable; each list has
      an entry per regressor of the department, and multiplies the variable's sums t.
    config:
      meta: {published: true}
    columns:
      - {name: department, description: The department.}
      - {name: kind, description: "`control`, `stratum` or `shared`."}
      - {name: row_key, description: "The regressor, stratum or source."}
      - name: linear
        description: For a regressor, its coefficient per unit of t; otherwise its fitted part.
      - name: quadratic
        description: For a regressor, its row of the variance of the fitted values.

  - name: indicator_plan
    description: >
      One row per indicator of `census.yml`, checked against the data, and one per domain that is
      not a column.
    columns:
      - {name: indicator, description: The indicator's name in `census.yml`.}
      - {name: label, description: "Its label, or else its name."}
      - {name: unit, description: "`person` or `household`."}
      - name: evaluated_on
        description: >
          The unit, or `household` for a condition on persons that reads only household columns.
      - {name: value_sql, description: "Its expression, as a number."}
      - {name: value_type, description: The SQL type of that number.}
      - {name: numerator_key, description: The `variable` that sums its values.}
      - name: denominator_key
        description: >
          The `variable` that counts its non-null records, shared by indicators with the same nulls.
      - {name: is_proportion, description: Whether every value lies between 0 and 1.}
      - {name: problem, description: "Why it cannot be computed, or null."}

  - name: indicator_person_totals
    description: >
      One row per household and combination of the domains that only persons have. The persons are
      read once here: `domain_<n>` holds the nth domain of `census.yml`, and `variable_<key>` the
      total of a numerator or denominator that `indicator_plan` evaluates on persons.
    config:
      meta: {generated_columns: true}
    columns:
      - {name: household_key, description: The household's number.}
      - {name: persons, description: How many of its members have these domain values.}

  - name: indicator_household_totals
    description: >
      One row per household, with the domains that its members share and its totals of the person
      and household indicators, named as in `indicator_person_totals`.
    config:
      meta: {generated_columns: true}
    columns:
      - {name: household_key, description: The household's number.}

  - name: household_indicators
    description: >
      One row per variable of `indicator_plan` and household. A numerator has rows only where it is
      not zero; a denominator has one for every household.
    columns:
      - {name: variable, description: A numerator or denominator key.}
      - name: household_key
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - {name: y, description: The household's total of the variable.}
      - {name: x, description: Its records with a value.}

  - name: indicator_department_totals
    description: >
      One row per department and variable of `indicator_plan`, with its total at each stage.
    columns:
      - {name: department, description: The department.}
      - {name: variable, description: A numerator or denominator key.}
      - {name: unweighted, description: Σ y.}
      - {name: inverse_probability, description: "Σ d y, with d the non-response weight."}
      - {name: started, description: "Σ a y, with a = d × the locality factor."}
      - {name: calibrated, description: "Σ w y, with w the final weight."}

  - name: indicator_sums
    description: >
      Sums of each variable y over the households of a domain value: one or more rows per stratum,
      and per regressor (cell or locality). Rows with the same keys add up. Below, q = h w², and z
      is the household's value of the regressor.
    columns:
      - {name: domain_position, description: The domain's place in `domains`; 0 for the country.}
      - {name: domain_value, description: The domain's value as text.}
      - {name: variable, description: A numerator or denominator key of `indicator_plan`.}
      - {name: stratum, description: The stratum; null in a regressor's row.}
      - {name: total, description: Σ w y.}
      - {name: squares, description: Σ q y².}
      - {name: products, description: "Σ q y x, where x is the variable's denominator."}
      - {name: records, description: Records with a value; 0 for a numerator.}
      - {name: households, description: Households with such a record; 0 for a numerator.}
      - {name: control_key, description: The regressor; null in a stratum's row.}
      - {name: regressed, description: "Σ a z y / n for a cell, and Σ w y for a locality."}
      - {name: levered, description: Σ q z y.}

  - name: indicator_estimates
    description: >
      One row per indicator, statistic and domain value. A total is Σ w y, and a mean is its ratio
      to the weighted records that have a value. Household indicators have no rows for domains that
      only persons have.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - {name: indicator, data_type: varchar, description: The indicator's name in `census.yml`.}
      - {name: label, data_type: varchar, description: "Its label, or else its name."}
      - {name: unit, data_type: varchar, description: "`person` or `household`."}
      - {name: statistic, data_type: varchar, description: "`total` or `mean`."}
      - name: domain
        data_type: varchar
        description: The column that divides the country, or `all`.
      - name: domain_value
        data_type: varchar
        description: Its value as text; `all` for the country.
      - name: records
        data_type: bigint
        description: Enumerated persons or households with a value.
      - {name: estimate, data_type: double, description: The weighted estimate.}
      - name: se
        data_type: double
        description: >
          The standard error to publish, which accounts for calibration and the estimated rates.
      - name: se_design
        data_type: double
        description: The standard error of the equivalent stratified cluster design.
      - name: ci_low
        data_type: double
        description: estimate − z × se; not below 0 for a proportion.
      - name: ci_high
        data_type: double
        description: estimate + z × se; not above 1 for a proportion.
      - name: cv
        data_type: double
        description: 100 × se over the absolute estimate; null for an estimate of 0.
      - name: quality
        data_type: varchar
        description: The band of `cv`; `do_not_publish` for a single household or a null `cv`.

  - name: indicator_impact
    description: >
      One row per indicator: Table 1 of Ferreira and Goyeneche. Shares are fractions of 1.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - {name: indicator, data_type: varchar, description: The indicator's name in `census.yml`.}
      - {name: label, data_type: varchar, description: "Its label, or else its name."}
      - {name: unit, data_type: varchar, description: "`person` or `household`."}
      - name: is_proportion
        data_type: boolean
        description: Whether every value lies between 0 and 1.
      - {name: enumerated_count, data_type: double, description: The unweighted total.}
      - {name: enumerated_share, data_type: double, description: The unweighted mean.}
      - {name: weighted_count, data_type: double, description: The weighted total.}
      - {name: weighted_share, data_type: double, description: The weighted mean.}
      - {name: difference, data_type: double, description: weighted_count − enumerated_count.}
      - name: omitted_share
        data_type: double
        description: >
          The difference over the weighted less the enumerated population, in persons or households.

data_tests:
  - name: every_record_has_one_weight
    description: Every household has one weight, and no household or person is lost or doubled.
  - name: lonely_segments_are_allowed
    description: No segment has a single household, if `variance.lonely_segment` is `fail`.
  - name: indicators_can_be_computed
    description: Every indicator and domain of `census.yml` can be computed from the data.
