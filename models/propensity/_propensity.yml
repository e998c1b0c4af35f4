models:
  - name: household_frame
    description: >
      One row per household, with its certainty status: homeless, flagged, or a collective dwelling
      of at least `certainty_min_residents`.
    columns:
      - name: household_key
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - {name: department, description: The department.}
      - {name: segment_id, description: "The segment's code, unique within its department."}
      - {name: section_id, description: "The section, where given."}
      - name: segment_type
        description: The kind of segment, such as urban or rural, where given.
      - {name: locality_id, description: "The locality, where given."}
      - {name: household_size, description: Enumerated members.}
      - {name: mode, description: "How it answered: CAWI, CAPI or CATI."}
      - {name: linked, description: Whether an enumerator linked its web answer.}
      - {name: is_certainty, description: "Whether it is a certainty unit, which keeps weight 1."}
      - name: omission_class
        description: The matching row of `omission_rates`; 0 under the other models.
      - {name: omission_rate, description: Its external omission rate.}
      - {name: omission_se, description: The standard error of the external omission rate.}

  - name: enumerated_households
    description: >
      One row per enumerated household, with the columns of its input: what a user's `sql` sees
      before there are weights.
    data_tests: [{census_weights.unique_key: {arguments: {key: [household_key]}}}]
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'enumerated_members') }}"}

  - name: enumerated_persons
    description: >
      One row per enumerated person, with the columns of their input and of their household. Persons
      need have no identifier, so `every_record_has_one_weight` counts them instead.
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: household_id, description: "{{ doc('census_weights', 'household_id') }}"}
      - {name: household_size, description: "{{ doc('census_weights', 'enumerated_members') }}"}

  - name: segment_linkage
    description: >
      One row per segment, with its own counts m, W, L and P and its own rate L / W. Certainty units
      are not counted. Counts in the `segments` input take the place of counted ones.
    columns:
      - name: segment_key
        description: The segment's number, from 1 in the order of department and code.
      - {name: department, description: The department.}
      - {name: segment_id, description: "The segment's code, unique within its department."}
      - {name: section_id, description: "The section, where given."}
      - name: segment_type
        description: The kind of segment, such as urban or rural, where given.
      - {name: households, description: "m, the enumerated households."}
      - {name: web_households, description: "W, the households that answered by web."}
      - {name: linked_households, description: "L, the web households that an enumerator linked."}
      - {name: field_households, description: "P, the households reached only in the field."}
      - {name: has_given_counts, description: Whether W and L come from the `segments` input.}
      - {name: own_linkage_rate, description: "L / W, before any pooling."}

  - name: segment_rings
    description: >
      One row per segment without a stable rate and segment within `max_rings` steps of it, walking
      only through segments of the same department and type.
    columns:
      - name: segment_key
        description: The segment's number, from 1 in the order of department and code.
      - {name: member_key, description: The segment that is reached.}
      - {name: ring, description: The fewest steps between the two; 0 for the segment itself.}

  - name: segment_pools
    description: >
      One row per segment under a linkage model: the first stable pool of the ladder (itself, rings
      of neighbours, section, type, department) and its rate r = ΣL / ΣW. A pool is stable with at
      least `min_web_households` web households, one of them linked.
    columns:
      - name: segment_key
        description: The segment's number, from 1 in the order of department and code.
      - name: pool_id
        description: >
          The pool whose linkage rate is used; see `pool_members`. Null without a linkage model.
      - name: pool_level
        description: >
          `segment`, `ring_1`, `ring_2`, ..., `section`, `segment_type` or `department`.
      - name: anchor_key
        description: The centre of a ring pool, or the first segment of any other.
      - {name: rings, description: How many rings a ring pool spans.}
      - {name: pool_web_households, description: The pool's sum of W.}
      - {name: pool_linked_households, description: The pool's sum of L.}
      - name: linkage_rate
        description: r, the pool's linked households over its web households.
      - {name: is_stable, description: False where not even the department is stable.}

  - name: pool_members
    description: >
      One row per pool in use and segment that lends its counts to it.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - {name: pool_id, data_type: integer, description: "The pool, as in `segment_propensities`."}
      - name: pool_level
        data_type: varchar
        description: >
          `segment`, `ring_1`, `ring_2`, ..., `section`, `segment_type` or `department`.
      - name: segment_key
        data_type: integer
        description: The segment's number, from 1 in the order of department and code.
      - {name: department, data_type: varchar, description: The department.}
      - name: segment_id
        data_type: varchar
        description: The segment's code, unique within its department.
      - name: web_households
        data_type: integer
        description: W, the households that answered by web.
      - name: linked_households
        data_type: integer
        description: L, the web households that an enumerator linked.

  - name: response_classes
    description: >
      One row per stratum: households of a segment that share a propensity. φ is m / (W + P / r)
      under `dual_system`, r under `linkage_rate`, 1 − omission rate under `external`, and otherwise
      1. d = min(1/φ, `weight_cap`).
    columns:
      - name: stratum
        description: >
          The variance stratum: a segment, split by omission class, with its certainty units apart.
      - name: segment_key
        description: The segment's number, from 1 in the order of department and code.
      - {name: department, description: The department.}
      - {name: segment_id, description: "The segment's code, unique within its department."}
      - {name: is_certainty, description: "Whether it is a certainty unit, which keeps weight 1."}
      - name: omission_class
        description: The matching row of `omission_rates`; 0 under the other models.
      - {name: omission_se, description: The standard error of the external omission rate.}
      - {name: households, description: Households in the class.}
      - name: propensity
        description: φ, the estimated chance of being enumerated, before the cap.
      - {name: nonresponse_weight, description: "d = min(1/φ, cap)."}
      - {name: is_capped, description: Whether the cap holds the non-response weight.}

  - name: household_propensities
    description: >
      One row per household, with the φ and d of its class. Under a hot-deck, d is 1 plus the times
      that it donated.
    columns:
      - name: household_key
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - {name: department, description: The department.}
      - name: segment_key
        description: The segment's number, from 1 in the order of department and code.
      - name: stratum
        description: >
          The variance stratum: a segment, split by omission class, with its certainty units apart.
      - {name: locality_id, description: "The locality, where given."}
      - {name: household_size, description: Enumerated members.}
      - {name: is_certainty, description: "Whether it is a certainty unit, which keeps weight 1."}
      - {name: is_capped, description: Whether the cap holds the non-response weight.}
      - name: propensity
        description: φ, the estimated chance of being enumerated, before the cap.
      - {name: nonresponse_weight, description: "d = min(1/φ, cap)."}

  - name: locality_factors
    description: >
      One row per locality benchmark. The factor is (target − certainty households) / Σd, held
      within `locality.factor_bounds`.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - name: locality_key
        data_type: integer
        description: The locality's number, from 1 in the order of department and code.
      - {name: department, data_type: varchar, description: The department.}
      - {name: locality_id, data_type: varchar, description: The locality.}
      - name: benchmark
        data_type: double
        description: Households according to the outside source.
      - name: previous_census_households
        data_type: double
        description: Households in the previous census, where given.
      - name: target
        data_type: double
        description: The benchmark, held within `locality.growth_bounds` times the previous census.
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
    columns:
      - name: household_key
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - {name: department, description: The department.}
      - name: segment_key
        description: The segment's number, from 1 in the order of department and code.
      - name: stratum
        description: >
          The variance stratum: a segment, split by omission class, with its certainty units apart.
      - {name: locality_key, description: The locality's number in `locality_factors`.}
      - {name: household_size, description: Enumerated members.}
      - {name: is_certainty, description: "Whether it is a certainty unit, which keeps weight 1."}
      - {name: is_capped, description: Whether the cap holds the non-response weight.}
      - name: propensity
        description: φ, the estimated chance of being enumerated, before the cap.
      - {name: nonresponse_weight, description: "d = min(1/φ, cap)."}
      - {name: correct_probability, description: The chance that it was enumerated correctly.}
      - {name: first_slope, description: ∂ log d / ∂ linear predictor of regression 1.}
      - {name: second_slope, description: ∂ log d / ∂ linear predictor of regression 2.}
      - {name: locality_factor, description: The locality's factor; 1 without a locality benchmark.}
      - {name: start_weight, description: a; 1 for certainty units.}

  - name: segment_propensities
    description: >
      One row per segment that has a household other than a certainty unit. Where its households
      differ (external rates, hot-deck), φ is their harmonic mean and d their mean.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - {name: department, data_type: varchar, description: The department.}
      - name: segment_id
        data_type: varchar
        description: The segment's code, unique within its department.
      - name: segment_key
        data_type: integer
        description: The segment's number, from 1 in the order of department and code.
      - {name: section_id, data_type: varchar, description: "The section, where given."}
      - name: segment_type
        data_type: varchar
        description: The kind of segment, such as urban or rural, where given.
      - name: households
        data_type: integer
        description: m, the enumerated households, without certainty units.
      - name: web_households
        data_type: integer
        description: W, the households that answered by web.
      - name: linked_households
        data_type: integer
        description: L, the web households that an enumerator linked.
      - name: field_households
        data_type: integer
        description: P, the households reached only in the field.
      - name: pool_id
        data_type: integer
        description: >
          The pool whose linkage rate is used; see `pool_members`. Null without a linkage model.
      - name: pool_level
        data_type: varchar
        description: >
          `segment`, `ring_1`, `ring_2`, ..., `section`, `segment_type` or `department`.
      - {name: pool_web_households, data_type: bigint, description: The pool's sum of W.}
      - {name: pool_linked_households, data_type: bigint, description: The pool's sum of L.}
      - name: linkage_rate
        data_type: double
        description: r, the pool's linked households over its web households.
      - name: propensity
        data_type: double
        description: φ, the estimated chance of being enumerated, before the cap.
      - {name: undercoverage, data_type: double, description: 1 − φ.}
      - {name: nonresponse_weight, data_type: double, description: "d = min(1/φ, cap)."}
      - name: is_capped
        data_type: boolean
        description: Whether the cap holds the non-response weight.

data_tests:
  - name: linkage_rates_can_be_estimated
    description: Every segment has a stable pool, and its counts agree with its households.
  - name: stage_one_weights_are_within_bounds
    description: >
      Non-response weights lie between 1 and the cap, and locality factors within their bounds.
  - name: no_segment_is_capped
    description: No segment's non-response weight is held at the cap.
  - name: localities_meet_their_targets
    description: Every locality benchmark has households, and no locality factor is held at a bound.
