models:
  - name: weighted_households
    description: >
      One row per household: the input's own columns, then its weights and design columns.
    config: {meta: {users_columns: true, grain: [household_key], partition: {by: department}}}
    columns:
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'household_size') }}"}
      - {name: weight, description: "{{ doc('census_weights', 'weight') }}"}
      - {name: integer_weight, description: "{{ doc('census_weights', 'integer_weight') }}"}
      - {name: stratum, description: "{{ doc('census_weights', 'stratum') }}"}
      - {name: sampling_fraction, description: "{{ doc('census_weights', 'sampling_fraction') }}"}

  - name: weighted_persons
    description: >
      One row per enumerated person: the input's own columns, then those of `weighted_households`.
    config: {meta: {users_columns: true, grain: counted, partition: {by: department}}}
    columns:
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age, description: Age in completed years.}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'household_size') }}"}
      - {name: weight, description: "{{ doc('census_weights', 'weight') }}"}
      - {name: integer_weight, description: "{{ doc('census_weights', 'integer_weight') }}"}
      - {name: stratum, description: "{{ doc('census_weights', 'stratum') }}"}
      - {name: sampling_fraction, description: "{{ doc('census_weights', 'sampling_fraction') }}"}

  - name: indicator_estimates
    description: >
      One row per indicator, statistic and domain value. A total is Σ w y, and a mean is its ratio
      to the weighted records that have a value. Household indicators have no rows for domains that
      only persons have.
    config:
      contract: {enforced: true}
      materialized: sliced_table
      meta:
        grain: [indicator, statistic, domain, domain_value, department]
        is_formula: true
        partition: {slices: domain_values}
    columns:
      - {name: indicator, data_type: varchar, description: "The indicator's name in `census.yml`."}
      - {name: label, data_type: varchar, description: "Its label, or else its name."}
      - {name: unit, data_type: varchar, description: "`person` or `household`."}
      - {name: statistic, data_type: varchar, description: "`total` or `mean`."}
      - {name: domain, data_type: varchar, description: "{{ doc('census_weights', 'domain') }}"}
      - name: domain_value
        data_type: varchar
        description: "{{ doc('census_weights', 'domain_value') }}"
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
        description: >
          estimate − z × se; not below 0 for a proportion. Small counts and shares have wider,
          skewed intervals.
      - name: ci_high
        data_type: double
        description: >
          estimate + z × se; not above 1 for a proportion. Small counts and shares have wider,
          skewed intervals.
      - name: cv
        data_type: double
        description: 100 × se over the absolute estimate; null for an estimate of 0.
      - name: quality
        data_type: varchar
        description: >
          The band of `cv`, or a lower one for a mean that has no spread or a wider interval.
          `do_not_publish` for a null `cv`, or where fewer than `variance.min_households` households
          contribute.
      - name: deff
        data_type: double
        description: >
          The design effect: `se_design`² over the variance of a simple random sample of as many
          records.
      - {name: department, data_type: varchar, description: "{{ doc('census_weights', 'place_department') }}"}

  - name: indicator_impact
    description: >
      One row per indicator: Table 1 of Ferreira and Goyeneche. Shares are fractions of 1.
    config: {contract: {enforced: true}, meta: {grain: [indicator]}}
    columns:
      - {name: indicator, data_type: varchar, description: "The indicator's name in `census.yml`."}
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
          The mean among the omitted who have a value: the difference, over the weighted less the
          enumerated records with a value.

data_tests:
  - name: every_record_has_one_weight
    config: {meta: {partition: {by: department}}}
    description: Every household has one weight, and no household or person is lost or doubled.
