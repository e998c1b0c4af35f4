models:
  - name: trait_sums
    description: >
      One row per department and trait of `trait_tests`: the sums over its segments that the tests
      are made from. Empty where no household is linked.
    config: {meta: {grain: [department, position], partition: {by: department}}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: position, description: The trait's place in `response_diagnostics`.}
      - name: paper
        description: >
          Against the paper's model, three lists: the Mantel–Haenszel sums of being linked, those of
          answering on the web, and the sums that turn their odds ratios into a bias.
      - {name: in_force, description: The same against the propensities in force.}
      - name: totals
        description: Its web households, its weighted total, and Σ (d - 1) e.

  - name: trait_tests
    description: >
      One row per yes/no indicator, class of household size and age, and common answer: whether
      households that have it are contacted, and answer on the web, as often as the others of their
      segment. Answers are tested on `household_sample`. Empty where no household is linked.
    config: {meta: {grain: [kind, trait]}}
    columns:
      - {name: trait, description: "{{ doc('census_weights', 'response_trait') }}"}
      - {name: kind, description: "{{ doc('census_weights', 'response_kind') }}"}
      - {name: label, description: "{{ doc('census_weights', 'response_label') }}"}
      - {name: web_households, description: "{{ doc('census_weights', 'response_web_households') }}"}
      - {name: odds_ratio, description: "{{ doc('census_weights', 'response_odds_ratio') }}"}
      - {name: ci_low, description: "{{ doc('census_weights', 'response_ci_low') }}"}
      - {name: ci_high, description: "{{ doc('census_weights', 'response_ci_high') }}"}
      - {name: p_value, description: "{{ doc('census_weights', 'response_p_value') }}"}
      - {name: web_odds_ratio, description: "{{ doc('census_weights', 'response_web_odds_ratio') }}"}
      - {name: bias_p_value, description: "{{ doc('census_weights', 'response_bias_p_value') }}"}
      - {name: position, description: The trait's place in `response_diagnostics`.}
      - {name: answer_key, description: "For an answer, its key."}
      - name: paper_shortfall
        description: What heeding both odds ratios would add to the paper's total, as a share of it.
      - {name: shortfall, description: The same against the propensities in force.}
      - name: omitted_residual
        description: >
          Σ (d - 1) e over the trait's weighted total, with e its residuals from the calibration.

  - name: response_diagnostics
    description: >
      One row per trait that may bear on who is missed: the rows of `trait_tests`, of each column's
      answers only the most telling, and the hidden reluctance that would make the web answer and
      contact dependent.
    config: {contract: {enforced: true}, meta: {grain: [kind, trait], is_formula: true}}
    columns:
      - name: trait
        data_type: varchar
        description: "{{ doc('census_weights', 'response_trait') }}"
      - name: kind
        data_type: varchar
        description: "{{ doc('census_weights', 'response_kind') }}"
      - name: label
        data_type: varchar
        description: "{{ doc('census_weights', 'response_label') }}"
      - name: web_households
        data_type: bigint
        description: "{{ doc('census_weights', 'response_web_households') }}"
      - name: odds_ratio
        data_type: double
        description: "{{ doc('census_weights', 'response_odds_ratio') }}"
      - name: ci_low
        data_type: double
        description: "{{ doc('census_weights', 'response_ci_low') }}"
      - name: ci_high
        data_type: double
        description: "{{ doc('census_weights', 'response_ci_high') }}"
      - name: p_value
        data_type: double
        description: "{{ doc('census_weights', 'response_p_value') }}"
      - name: web_odds_ratio
        data_type: double
        description: "{{ doc('census_weights', 'response_web_odds_ratio') }}"
      - name: implied_bias
        data_type: double
        description: "{{ doc('census_weights', 'response_implied_bias') }}"
      - name: remaining_bias
        data_type: double
        description: "{{ doc('census_weights', 'response_remaining_bias') }}"
      - name: bias_p_value
        data_type: double
        description: "{{ doc('census_weights', 'response_bias_p_value') }}"
      - name: dependence_bias
        data_type: double
        description: >
          The further relative bias of the trait's total if the gap between stage one and the
          benchmarks belongs to the omitted; about 0 under `calibration.adjust: omitted`.
      - name: is_flagged
        data_type: boolean
        description: "{{ doc('census_weights', 'response_is_flagged') }}"
      - name: answer_key
        data_type: integer
        description: For an answer, its row of `propensity_answers`.

  - name: propensity_answers
    description: >
      One row per answer to a column that `propensity.columns` or the test of the response model
      looks at. A record gives the first answer of each column, by `answer_key`, that it meets.
    config: {contract: {enforced: true}, meta: {grain: [answer_key]}}
    columns:
      - name: answer_key
        data_type: integer
        description: "{{ doc('census_weights', 'answer_key') }}"
      - name: unit
        data_type: varchar
        description: "{{ doc('census_weights', 'answer_unit') }}"
      - name: column_name
        data_type: varchar
        description: "{{ doc('census_weights', 'answer_column_name') }}"
      - name: answer
        data_type: varchar
        description: "{{ doc('census_weights', 'answer_answer') }}"
      - name: kind
        data_type: varchar
        description: "{{ doc('census_weights', 'answer_kind') }}"
      - name: value
        data_type: varchar
        description: "{{ doc('census_weights', 'answer_value') }}"
      - name: above
        data_type: double
        description: "{{ doc('census_weights', 'answer_above') }}"
      - name: up_to
        data_type: double
        description: "{{ doc('census_weights', 'answer_up_to') }}"
      - name: households
        data_type: double
        description: "{{ doc('census_weights', 'answer_households') }}"
      - name: omission_rate
        data_type: double
        description: "The share of those households that was missed, by the final weights."
      - name: contact_coefficient
        data_type: double
        description: "{{ doc('census_weights', 'answer_contact_coefficient') }}"
      - name: web_coefficient
        data_type: double
        description: "{{ doc('census_weights', 'answer_web_coefficient') }}"
      - name: note
        data_type: varchar
        description: >
          `reference` for the answer that the others are measured against, and `paradata` for one
          that gives away `linked` or `mode`. Neither has an effect.

data_tests:
  - name: response_model_fits_the_data
    description: >
      No trait, and no dependence between web answer and contact, implies a bias large enough to
      matter that the settings leave uncorrected.
