models:
  - name: locality_totals
    description: >
      One row per locality benchmark: its target against the households that the final weights
      give. The locality factor comes before calibration, which moves a locality off its target.
    config:
      contract: {enforced: true}
      meta: {grain: [department, locality_id], partition: {by: department}}
    columns:
      - name: locality_key
        data_type: integer
        description: "{{ doc('census_weights', 'locality_key') }}"
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - name: locality_id
        data_type: varchar
        description: "{{ doc('census_weights', 'locality_id') }}"
      - name: target
        data_type: double
        description: "{{ doc('census_weights', 'locality_target') }}"
      - {name: enumerated, data_type: bigint, description: Enumerated households.}
      - name: adjusted
        data_type: double
        description: Households after the locality factor; the target, unless a bound holds it.
      - {name: calibrated, data_type: double, description: Households by the final weights.}
      - {name: rounded, data_type: bigint, description: Households by the integer weights.}
      - name: relative_gap
        data_type: double
        description: "`calibrated` / `target` − 1; null for a locality without households."
      - {name: is_bounded, data_type: boolean, description: Whether a bound holds its factor.}

data_tests:
  - name: localities_stay_near_their_targets
    description: >
      Calibration takes no locality that had met its target more than 5%, and 10 households, away
      from it.
