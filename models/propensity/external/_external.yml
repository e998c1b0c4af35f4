models:
  - name: external_propensities
    description: >
      One row per household other than a certainty unit, under `external`. φ is 1 less the omission
      rate of its class, and d = min(1 / φ, `weight_cap`).
    config: {meta: {grain: [household_key], is_formula: true}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}

  - name: external_loadings
    description: >
      One row per stratum whose omission rate has an `se`. The slope is 1 / φ.
    config: {meta: {grain: [stratum, rate_key]}}
    columns:
      - {name: stratum, description: "{{ doc('census_weights', 'stratum') }}"}
      - {name: rate_key, description: "{{ doc('census_weights', 'rate_key') }}"}
      - {name: slope, description: "The relative change in the stratum's total per unit of error."}
      - {name: acts_through_weights, description: Whether a cap or a bound would stop that change.}
      - {name: rate, description: What was estimated.}

  - name: external_sources
    description: >
      One row per omission rate that has an `se`.
    config: {meta: {grain: [rate_key, source_key]}}
    columns:
      - {name: rate_key, description: "{{ doc('census_weights', 'rate_key') }}"}
      - {name: source_key, description: The segment or the omission class.}
      - {name: deviation, description: "The source's standard deviation."}
