models:
  - name: household_frame
    description: >
      One row per household, with its certainty status: homeless, flagged, or a collective dwelling
      of at least `certainty_min_residents`.
    config: {meta: {grain: [household_key]}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: section_id, description: "{{ doc('census_weights', 'section_id') }}"}
      - {name: segment_type, description: "{{ doc('census_weights', 'segment_type') }}"}
      - {name: locality_id, description: "{{ doc('census_weights', 'locality_id') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'enumerated_members') }}"}
      - {name: mode, description: "How it answered: CAWI, CAPI or CATI."}
      - {name: linked, description: Whether an enumerator linked its web answer.}
      - {name: is_certainty, description: "{{ doc('census_weights', 'certainty_status') }}"}
      - {name: omission_class, description: "{{ doc('census_weights', 'omission_class') }}"}
      - {name: omission_rate, description: Its external omission rate.}
      - {name: omission_se, description: "{{ doc('census_weights', 'omission_se') }}"}

  - name: paradata_totals
    description: >
      One row: the households of the country by what the fieldwork recorded of them. It is all that
      one department's propensities and their tests need to know of the others.
    config:
      meta:
        grain: []
        partition:
          by: department
          adds: [households, web, linked, linked_with_certainty_units, with_visits]
    columns:
      - {name: households, description: All households.}
      - {name: web, description: Web households that are not certainty units.}
      - {name: linked, description: Those of them that are linked.}
      - {name: linked_with_certainty_units, description: All linked web households.}
      - {name: with_visits, description: Possible donors of the hot-deck whose visits are known.}

  - name: segment_linkage
    description: >
      One row per segment, with its own counts m, W, L and P and its own rate L / W. Certainty units
      are not counted. Counts in the `segments` input take the place of counted ones.
    config:
      meta: {grain: [department, segment_id], partition: {by: department, numbers: segment_key}}
    columns:
      - {name: segment_key, description: "{{ doc('census_weights', 'segment_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: section_id, description: "{{ doc('census_weights', 'section_id') }}"}
      - {name: segment_type, description: "{{ doc('census_weights', 'segment_type') }}"}
      - {name: households, description: "m, the enumerated households."}
      - {name: web_households, description: "{{ doc('census_weights', 'web_households') }}"}
      - {name: linked_households, description: "{{ doc('census_weights', 'linked_households') }}"}
      - {name: field_households, description: "{{ doc('census_weights', 'field_households') }}"}
      - {name: has_given_counts, description: Whether W and L come from the `segments` input.}
      - {name: own_linkage_rate, description: "L / W, before any pooling."}

  - name: modelled_households
    description: >
      One row per household, with the φ and d that the chosen model's family gives it. A certainty
      unit has 1 for both.
    config: {meta: {grain: [household_key]}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: omission_class, description: "{{ doc('census_weights', 'omission_class') }}"}
      - {name: omission_se, description: "{{ doc('census_weights', 'omission_se') }}"}
      - {name: locality_id, description: "{{ doc('census_weights', 'locality_id') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'enumerated_members') }}"}
      - {name: is_certainty, description: "{{ doc('census_weights', 'certainty_status') }}"}
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - name: correct_probability
        description: "{{ doc('census_weights', 'correct_probability') }}"
      - {name: first_slope, description: "{{ doc('census_weights', 'first_slope') }}"}
      - {name: second_slope, description: "{{ doc('census_weights', 'second_slope') }}"}

  - name: response_classes
    description: >
      One row per stratum: a segment's households, split by omission class, with its certainty units
      apart. φ is the harmonic mean of its households', d their mean, and it is capped if any of them
      is.
    config:
      meta:
        grain: [segment_key, is_certainty, omission_class]
        partition: {by: department, numbers: stratum}
    columns:
      - {name: stratum, description: "{{ doc('census_weights', 'stratum') }}"}
      - {name: segment_key, description: "{{ doc('census_weights', 'segment_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'segment_id') }}"}
      - {name: is_certainty, description: "{{ doc('census_weights', 'certainty_status') }}"}
      - {name: omission_class, description: "{{ doc('census_weights', 'omission_class') }}"}
      - {name: omission_se, description: "{{ doc('census_weights', 'omission_se') }}"}
      - {name: households, description: Households in the class.}
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}

  - name: household_propensities
    description: >
      One row per household: its row of `modelled_households`, with its stratum.
    config: {meta: {grain: [household_key]}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_key, description: "{{ doc('census_weights', 'segment_key') }}"}
      - {name: stratum, description: "{{ doc('census_weights', 'stratum') }}"}
      - {name: locality_id, description: "{{ doc('census_weights', 'locality_id') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'enumerated_members') }}"}
      - {name: is_certainty, description: "{{ doc('census_weights', 'certainty_status') }}"}
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - name: correct_probability
        description: "{{ doc('census_weights', 'correct_probability') }}"
      - {name: first_slope, description: "{{ doc('census_weights', 'first_slope') }}"}
      - {name: second_slope, description: "{{ doc('census_weights', 'second_slope') }}"}

  - name: locality_factors
    description: >
      One row per locality benchmark. The factor is (target − certainty households) / Σd, held
      within `locality.factor_bounds`.
    config:
      contract: {enforced: true}
      meta:
        grain: [department, locality_id]
        is_formula: true
        partition: {by: department, numbers: locality_key}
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
      - name: benchmark
        data_type: double
        description: Households according to the outside source.
      - name: previous_census_households
        data_type: double
        description: Households in the previous census, where given.
      - name: target
        data_type: double
        description: "{{ doc('census_weights', 'locality_target') }}"
      - {name: enumerated, data_type: bigint, description: Enumerated households.}
      - {name: certainty_households, data_type: bigint, description: Certainty units among them.}
      - {name: adjusted, data_type: double, description: Σd over the others.}
      - {name: unbounded_factor, data_type: double, description: The factor before its bounds.}
      - name: locality_factor
        data_type: double
        description: The factor applied; null with no household to apply it to.
      - {name: is_bounded, data_type: boolean, description: Whether a bound holds the factor.}

  - name: stage_one_weights
    description: >
      One row per household, with the weight that calibration starts from: a = d × locality factor.
    config:
      materialized: sliced_table
      meta: {grain: [household_key], partition: {by: department, slices: households}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_key, description: "{{ doc('census_weights', 'segment_key') }}"}
      - {name: stratum, description: "{{ doc('census_weights', 'stratum') }}"}
      - {name: locality_key, description: "{{ doc('census_weights', 'locality_key') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'enumerated_members') }}"}
      - {name: is_certainty, description: "{{ doc('census_weights', 'certainty_status') }}"}
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - name: correct_probability
        description: "{{ doc('census_weights', 'correct_probability') }}"
      - {name: first_slope, description: "{{ doc('census_weights', 'first_slope') }}"}
      - {name: second_slope, description: "{{ doc('census_weights', 'second_slope') }}"}
      - {name: locality_factor, description: The locality's factor; 1 without a locality benchmark.}
      - {name: start_weight, description: a; 1 for certainty units.}

  - name: segment_propensities
    description: >
      One row per segment that has a household other than a certainty unit. Where its households
      differ (`fitted`, `survey`, external rates, hot-deck), φ is their harmonic mean and d their
      mean.
    config: {contract: {enforced: true}, meta: {grain: [segment_key], partition: {by: department}}}
    columns:
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - name: segment_id
        data_type: varchar
        description: "{{ doc('census_weights', 'segment_id') }}"
      - name: segment_key
        data_type: integer
        description: "{{ doc('census_weights', 'segment_key') }}"
      - name: section_id
        data_type: varchar
        description: "{{ doc('census_weights', 'section_id') }}"
      - name: segment_type
        data_type: varchar
        description: "{{ doc('census_weights', 'segment_type') }}"
      - name: households
        data_type: integer
        description: m, the enumerated households, without certainty units.
      - name: web_households
        data_type: integer
        description: "{{ doc('census_weights', 'web_households') }}"
      - name: linked_households
        data_type: integer
        description: "{{ doc('census_weights', 'linked_households') }}"
      - name: field_households
        data_type: integer
        description: "{{ doc('census_weights', 'field_households') }}"
      - {name: pool_id, data_type: integer, description: "{{ doc('census_weights', 'pool_id') }}"}
      - name: pool_level
        data_type: varchar
        description: "{{ doc('census_weights', 'pool_level') }}"
      - name: pool_web_households
        data_type: bigint
        description: "{{ doc('census_weights', 'pool_web_households') }}"
      - name: pool_linked_households
        data_type: bigint
        description: "{{ doc('census_weights', 'pool_linked_households') }}"
      - name: linkage_rate
        data_type: double
        description: "{{ doc('census_weights', 'pool_linkage_rate') }}"
      - name: propensity
        data_type: double
        description: "{{ doc('census_weights', 'stage_one_propensity') }}"
      - {name: undercoverage, data_type: double, description: 1 − φ.}
      - name: nonresponse_weight
        data_type: double
        description: "{{ doc('census_weights', 'stage_one_weight') }}"
      - name: is_capped
        data_type: boolean
        description: Whether the cap holds the non-response weight of any of its households.
      - {name: capped_households, data_type: integer, description: How many it holds.}

data_tests:
  - name: linkage_rates_can_be_estimated
    description: >
      Every segment has a stable pool, and its counts agree with its households. Under `fitted`,
      some web household is linked.
  - name: stage_one_weights_are_within_bounds
    description: >
      Non-response weights lie between 1 (under `survey`, the chance of a correct enumeration) and
      the cap, and locality factors within their bounds.
  - name: no_segment_is_capped
    description: No segment's non-response weight is held at the cap.
  - name: localities_meet_their_targets
    description: Every locality benchmark has households, and no locality factor is held at a bound.
