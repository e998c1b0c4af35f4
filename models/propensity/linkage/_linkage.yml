models:
  - name: segment_rings
    description: >
      One row per segment without a stable rate and segment within `max_rings` steps of it, walking
      only through segments of the same department and type.
    config: {meta: {grain: [segment_key, member_key]}}
    columns:
      - {name: segment_key, description: "{{ doc('census_weights', 'segment_key') }}"}
      - {name: member_key, description: The segment that is reached.}
      - {name: ring, description: The fewest steps between the two; 0 for the segment itself.}

  - name: segment_pools
    description: >
      One row per segment under a linkage model: the first stable pool of the ladder (itself, rings
      of neighbours, section, type, department) and its rate ΣL / ΣW. A pool is stable with at
      least `min_web_households` web households, one of them linked.
    config: {meta: {grain: [segment_key]}}
    columns:
      - {name: segment_key, description: "{{ doc('census_weights', 'segment_key') }}"}
      - {name: pool_id, description: "{{ doc('census_weights', 'pool_id') }}"}
      - {name: pool_level, description: "{{ doc('census_weights', 'pool_level') }}"}
      - name: anchor_key
        description: The centre of a ring pool, or the first segment of any other.
      - {name: rings, description: How many rings a ring pool spans.}
      - name: pool_web_households
        description: "{{ doc('census_weights', 'pool_web_households') }}"
      - name: pool_linked_households
        description: "{{ doc('census_weights', 'pool_linked_households') }}"
      - {name: linkage_rate, description: "{{ doc('census_weights', 'pool_linkage_rate') }}"}
      - name: contact_rate
        description: r, the linkage rate over 1 − `propensity.missed_links.rate`, and at most 1.
      - name: uncontacted_share
        description: Of the web households that are not linked, the share that was not contacted.
      - {name: is_stable, description: False where not even the department is stable.}

  - name: pool_members
    description: One row per pool in use and segment that lends its counts to it.
    config: {contract: {enforced: true}, meta: {grain: [pool_id, segment_key]}}
    columns:
      - {name: pool_id, data_type: integer, description: "{{ doc('census_weights', 'pool_id') }}"}
      - name: pool_level
        data_type: varchar
        description: "{{ doc('census_weights', 'pool_level') }}"
      - name: segment_key
        data_type: integer
        description: "{{ doc('census_weights', 'segment_key') }}"
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - name: segment_id
        data_type: varchar
        description: "{{ doc('census_weights', 'segment_id') }}"
      - name: web_households
        data_type: integer
        description: "{{ doc('census_weights', 'web_households') }}"
      - name: linked_households
        data_type: integer
        description: "{{ doc('census_weights', 'linked_households') }}"

  - name: linkage_propensities
    description: >
      One row per household other than a certainty unit, under `dual_system`, where φ = m / (m − P +
      P / r), and `linkage_rate`, where φ = r. d = min(1 / φ, `weight_cap`).
    config: {meta: {grain: [household_key], is_formula: true}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}

  - name: linkage_loadings
    description: >
      One row per stratum and linked count, or rate of missed links, that moves it. For a pool under
      `dual_system` without missed links, the slope is −P / (r² ΣW m d) per linked household.
    config: {meta: {grain: [stratum, rate_key]}}
    columns:
      - {name: stratum, description: "{{ doc('census_weights', 'stratum') }}"}
      - {name: rate_key, description: "{{ doc('census_weights', 'rate_key') }}"}
      - {name: slope, description: "The relative change in the stratum's total per unit of error."}
      - {name: acts_through_weights, description: Whether a cap or a bound would stop that change.}
      - {name: rate, description: What was estimated.}

  - name: linkage_sources
    description: >
      One row per pool or own count and segment whose linked count is in it, with deviation √(W r (1
      − r)), and one for the rate of missed links.
    config: {meta: {grain: [rate_key, source_key]}}
    columns:
      - {name: rate_key, description: "{{ doc('census_weights', 'rate_key') }}"}
      - {name: source_key, description: The segment or the omission class.}
      - {name: deviation, description: "The source's standard deviation."}
