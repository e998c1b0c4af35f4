models:
  - name: hot_deck_propensities
    description: >
      One row per household other than a certainty unit, under a hot-deck. d is 1 plus the times
      that it donated, and φ = 1 / d.
    config: {meta: {grain: [household_key], is_formula: true}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}

  - name: hot_deck_draws
    description: >
      One row per hot-deck method and absent household that found a donor. Donors are whole private
      households that are not certainty units, each used at most `hot_deck.max_uses` times per
      method. `hot_deck` draws at random in the segment, then among its neighbours;
      `localized_hot_deck` takes the households of the segment and its neighbours with the most
      `visits`. Both end with the whole department. Seeded by `hot_deck.seed`.
    config: {meta: {grain: [method, department, segment_id, draw], partition: {by: department}}}
    columns:
      - {name: method, description: "{{ doc('census_weights', 'hot_deck_method') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_id, description: "{{ doc('census_weights', 'hot_deck_segment') }}"}
      - {name: draw, description: "{{ doc('census_weights', 'hot_deck_draw') }}"}
      - {name: pool, description: "{{ doc('census_weights', 'hot_deck_pool') }}"}
      - {name: household_key, description: The donor.}

  - name: hot_deck_donations
    description: >
      The donor log. One row per hot-deck method and absent household that found a donor, which
      stands in for it whole. Under either hot-deck a household's weight is 1 plus its rows here.
      The localized method has rows only where households have `visits`.
    config:
      contract: {enforced: true}
      meta: {grain: [method, department, segment_id, draw], partition: {by: department}}
    columns:
      - name: method
        data_type: varchar
        description: "{{ doc('census_weights', 'hot_deck_method') }}"
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - name: segment_id
        data_type: varchar
        description: "{{ doc('census_weights', 'hot_deck_segment') }}"
      - name: draw
        data_type: integer
        description: "{{ doc('census_weights', 'hot_deck_draw') }}"
      - name: pool
        data_type: varchar
        description: "{{ doc('census_weights', 'hot_deck_pool') }}"
      - name: household_key
        data_type: integer
        description: The donor's number in `household_weights`.
      - {name: household_id, data_type: varchar, description: The donor's identifier.}
      - {name: donor_segment_id, data_type: varchar, description: The donor's own segment.}
      - {name: household_size, data_type: integer, description: The donor's enumerated members.}
      - name: visits
        data_type: integer
        description: The visits that the donor took, where given.

data_tests:
  - name: hot_deck_keeps_its_rules
    config: {meta: {partition: {by: department}}}
    description: >
      A hot-deck that serves as stage one has its inputs. No donor is a certainty unit, comes from
      another department or is used beyond the limit, and no segment receives more households than
      were absent.
