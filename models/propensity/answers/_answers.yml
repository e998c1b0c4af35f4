models:
  - name: household_sample
    description: >
      One row per household on which the questionnaire's answers are examined: about
      `propensity.sample_households`, or half as many without `propensity.columns`. Certainty units
      are left out. Empty without web links.
    config: {meta: {grain: [household_key], partition: {by: department}}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: segment_key, description: "{{ doc('census_weights', 'segment_key') }}"}
      - {name: is_web, description: "Whether it answered on the web."}
      - {name: is_linked, description: "Whether it did, and an enumerator linked it."}
      - name: segment_has_links
        description: "Whether any sampled household of its segment is linked. If not, it is not fitted."

  - name: sampled_households
    description: One row per household of `household_sample`, with all its columns.
    config: {meta: {users_columns: true, grain: [household_key], partition: {by: department}}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: household_size, description: Its members.}

  - name: sampled_persons
    description: One row per member of those households, with the columns of persons.
    config: {meta: {users_columns: true, grain: counted, partition: {by: department}}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}

  - name: answer_plan
    description: >
      One row per answer into which a column of the sample is cut, per column that has none, and per
      name in the settings that is no column.
    config: {meta: {grain: [unit, column_name, answer_key]}}
    columns:
      - {name: answer_key, description: "{{ doc('census_weights', 'answer_key') }}"}
      - {name: unit, description: "{{ doc('census_weights', 'answer_unit') }}"}
      - {name: column_name, description: "{{ doc('census_weights', 'answer_column_name') }}"}
      - {name: answer, description: "{{ doc('census_weights', 'answer_answer') }}"}
      - {name: kind, description: "{{ doc('census_weights', 'answer_kind') }}"}
      - {name: value, description: "{{ doc('census_weights', 'answer_value') }}"}
      - {name: above, description: "{{ doc('census_weights', 'answer_above') }}"}
      - {name: up_to, description: "{{ doc('census_weights', 'answer_up_to') }}"}
      - name: is_reference
        description: "Whether the other answers of its column are measured against it."
      - {name: is_listed, description: "Whether `propensity.columns` asks for its column."}
      - {name: reason, description: "{{ doc('census_weights', 'answer_reason') }}"}
      - {name: problem, description: "What is wrong with the settings, or null."}

  - name: sampled_answers
    description: >
      One row per sampled household and answer that it gives, other than a column's reference.
    config: {meta: {grain: [household_key, answer_key], partition: {by: department}}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: answer_key, description: "{{ doc('census_weights', 'answer_key') }}"}
      - {name: value, description: "1, or for a column of persons the share of the members."}

  - name: answer_screening
    description: >
      One row per answer of `answer_plan`, with whether it describes the fieldwork and not the
      household. Households are compared within their segments.
    config: {meta: {grain: [answer_key]}}
    columns:
      - {name: answer_key, description: "{{ doc('census_weights', 'answer_key') }}"}
      - name: unit
        description: "{{ doc('census_weights', 'answer_unit') }}"
      - name: column_name
        description: "{{ doc('census_weights', 'answer_column_name') }}"
      - name: answer
        description: "{{ doc('census_weights', 'answer_answer') }}"
      - name: kind
        description: "{{ doc('census_weights', 'answer_kind') }}"
      - name: value
        description: "{{ doc('census_weights', 'answer_value') }}"
      - name: above
        description: "{{ doc('census_weights', 'answer_above') }}"
      - name: up_to
        description: "{{ doc('census_weights', 'answer_up_to') }}"
      - name: households
        description: "{{ doc('census_weights', 'answer_households') }}"
      - {name: is_reference, description: As in `answer_plan`.}
      - {name: is_listed, description: As in `answer_plan`.}
      - name: link_explained
        description: "The share of the variance of a link that its column explains."
      - {name: web_explained, description: "The same for a web answer."}
      - name: is_paradata
        description: "Whether it, or its column, all but gives away `linked` or `mode`."
      - {name: is_fitted, description: "Whether it is a term of the national regressions."}
      - name: is_tested
        description: "Whether it is common enough to be tested against the response model."

  - name: answer_fit
    description: >
      One row per fitted answer, and one for the intercept: the sample's logistic regressions of a
      link and of a web answer. Each answer has a normal prior of standard deviation 0.5.
    config: {meta: {grain: [answer_key]}}
    columns:
      - {name: answer_key, description: "The answer's number; 0 for the intercept."}
      - {name: contact_coefficient, description: What it adds to the log-odds of a link.}
      - name: contact_steps
        description: >
          How far a unit of each row's gradient, over all households, moves that coefficient. Null
          if the sample is everybody.
      - {name: contact_shrinkage, description: What the prior takes back of that step.}
      - {name: contact_segment_variance, description: The variance of the segments' effects.}
      - {name: web_coefficient, description: What it adds to the log-odds of a web answer.}
      - {name: web_steps, description: As `contact_steps`.}
      - {name: web_shrinkage, description: As `contact_shrinkage`.}
      - {name: web_segment_variance, description: As `contact_segment_variance`.}

  - name: answer_gradients
    description: >
      One row per answer: over all households that give it, the successes less those that the
      sample's fit expects, in units of 2^-30. Empty if the sample is everybody.
    config:
      meta:
        grain: [answer_key]
        partition: {by: department, adds: [contact_gradient, web_gradient]}
    columns:
      - {name: answer_key, description: "The answer's number; 0 for the intercept."}
      - {name: contact_gradient, description: Of a link.}
      - {name: web_gradient, description: Of a web answer.}

  - name: answer_coefficients
    description: >
      One row per answer to a column that is used: the sample's coefficients, after a step of
      Newton's method on all households. An answer that is not fitted has 0.
    config: {meta: {grain: [answer_key]}}
    columns:
      - {name: answer_key, description: "{{ doc('census_weights', 'answer_key') }}"}
      - name: unit
        description: "{{ doc('census_weights', 'answer_unit') }}"
      - name: column_name
        description: "{{ doc('census_weights', 'answer_column_name') }}"
      - name: kind
        description: "{{ doc('census_weights', 'answer_kind') }}"
      - name: value
        description: "{{ doc('census_weights', 'answer_value') }}"
      - name: up_to
        description: "{{ doc('census_weights', 'answer_up_to') }}"
      - name: contact_coefficient
        description: "{{ doc('census_weights', 'answer_contact_coefficient') }}"
      - name: web_coefficient
        description: "{{ doc('census_weights', 'answer_web_coefficient') }}"

  - name: household_scores
    description: >
      One row per household, where `propensity.columns` is set: the sum of the coefficients of its
      answers, and of its members' mean. Each department's regressions take it as an offset.
    config:
      materialized: sliced_table
      meta:
        grain: [household_key]
        is_formula: true
        partition: {by: department, slices: records}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: contact_score, description: "What its answers add to the log-odds of a link."}
      - {name: web_score, description: "What they add to those of a web answer."}

  - name: propensity_columns
    description: >
      One row per column of persons and households, where there are web links: whether its answers
      enter the weights, and if not, why.
    config: {contract: {enforced: true}, meta: {grain: [unit, column_name]}}
    columns:
      - {name: unit, data_type: varchar, description: "{{ doc('census_weights', 'answer_unit') }}"}
      - name: column_name
        data_type: varchar
        description: "{{ doc('census_weights', 'answer_column_name') }}"
      - {name: is_used, data_type: boolean, description: Whether `propensity.columns` uses it.}
      - name: reason
        data_type: varchar
        description: "{{ doc('census_weights', 'answer_reason') }}"
      - {name: terms, data_type: integer, description: How many of its answers are fitted.}

data_tests:
  - name: answers_can_be_computed
    description: >
      `propensity.columns` and `propensity.exclude_columns` name columns of persons or households,
      and not more than can be fitted.
