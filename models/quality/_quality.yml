models:
  - name: weight_summary
    description: >
      One row per stage and department, and per stage for the country. It describes the weights of
      all households, certainty units included.
    config: {contract: {enforced: true}, meta: {grain: [stage, department], is_formula: true}}
    columns:
      - name: stage
        data_type: varchar
        description: "`nonresponse`, `locality`, `calibrated` or `integer`."
      - {name: department, data_type: varchar, description: "The department, or `all`."}
      - {name: count, data_type: bigint, description: Households.}
      - {name: sum, data_type: double, description: The sum of their weights.}
      - {name: mean, data_type: double, description: The mean weight.}
      - {name: sd, data_type: double, description: "The standard deviation, with n − 1."}
      - {name: min, data_type: double, description: The smallest weight.}
      - {name: p01, data_type: double, description: "The 1st percentile, to four decimals."}
      - {name: p05, data_type: double, description: "The 5th percentile, to four decimals."}
      - {name: p25, data_type: double, description: "The 25th percentile, to four decimals."}
      - {name: median, data_type: double, description: "The 50th percentile, to four decimals."}
      - {name: p75, data_type: double, description: "The 75th percentile, to four decimals."}
      - {name: p95, data_type: double, description: "The 95th percentile, to four decimals."}
      - {name: p99, data_type: double, description: "The 99th percentile, to four decimals."}
      - {name: max, data_type: double, description: The largest weight.}
      - {name: kish_deff, data_type: double, description: "Kish's effect, n Σw² / (Σw)²."}
      - name: within_segment_variance
        data_type: double
        description: The mean squared distance of a weight from its segment's mean.

  - name: outlier_segments
    description: >
      One row per segment that is capped, or whose mean weight lies over three interquartile ranges
      (of at least 0.01) beyond the quartiles of its department's segments.
    config: {contract: {enforced: true}, meta: {grain: [department, segment_id]}}
    columns:
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - name: segment_id
        data_type: varchar
        description: "{{ doc('census_weights', 'segment_id') }}"
      - {name: reason, data_type: varchar, description: "`capped`, `high` or `low`."}
      - {name: mean_weight, data_type: double, description: Its mean final weight.}
      - {name: min_weight, data_type: double, description: Its smallest final weight.}
      - {name: max_weight, data_type: double, description: Its largest final weight.}
      - name: lower_fence
        data_type: double
        description: The lowest ordinary mean in its department.
      - name: upper_fence
        data_type: double
        description: The highest ordinary mean in its department.
      - name: households_at_bound
        data_type: bigint
        description: Households held at a calibration bound.
      - {name: households, data_type: integer, description: "m, the enumerated households."}
      - name: web_households
        data_type: integer
        description: "{{ doc('census_weights', 'web_households') }}"
      - name: linked_households
        data_type: integer
        description: "{{ doc('census_weights', 'linked_households') }}"
      - name: field_households
        data_type: integer
        description: "{{ doc('census_weights', 'field_households') }}"
      - name: pool_level
        data_type: varchar
        description: "{{ doc('census_weights', 'pool_level') }}"
      - name: linkage_rate
        data_type: double
        description: "{{ doc('census_weights', 'pool_linkage_rate') }}"
      - name: propensity
        data_type: double
        description: "{{ doc('census_weights', 'stage_one_propensity') }}"

data_tests:
  - name: kish_effect_is_low
    description: The Kish effect of the final weights is within `warnings.kish_deff` everywhere.
  - name: nonresponse_is_modelled
    description: >
      A response model corrects for who was missed, beyond what the calibration totals describe.
