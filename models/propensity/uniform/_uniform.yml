models:
  - name: uniform_propensities
    description: >
      One row per household other than a certainty unit, under `none`: φ = d = 1.
    config: {meta: {grain: [household_key]}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}
