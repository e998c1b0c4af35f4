models:
  - name: regressions_propensities
    description: >
      One row per household other than a certainty unit, under `fitted` and `survey`: its row of
      `household_predictions`.
    config: {meta: {grain: [household_key]}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}

  - name: covariate_plan
    description: >
      One row per covariate of `fitted` or `survey`, checked against every record and against the
      surveys; none under the other models.
    config: {meta: {grain: [covariate_key]}}
    columns:
      - {name: covariate_key, description: "{{ doc('census_weights', 'covariate_key') }}"}
      - {name: covariate, description: "{{ doc('census_weights', 'covariate_name') }}"}
      - {name: is_built_in, description: "{{ doc('census_weights', 'covariate_is_built_in') }}"}
      - name: kind
        description: >
          `number` (conditions too), `category`, `shares` of the members in each category,
          `intercept`, `contact_offset` or `web_offset`.
      - {name: unit, description: "`person`, `household`, or `score` for `household_scores`."}
      - {name: value_sql, description: Its value for one record.}
      - name: summary_sql
        description: The aggregate that makes a household's value of its members'.
      - {name: categories, description: "Those of the census and of the surveys, in order."}
      - {name: problem, description: "Why it cannot be used, or null."}

  - name: propensity_terms
    description: >
      One row per column of the regressions: a number, a category, the class whose value is null, or
      a segment. Under `fitted` each department has them all, with its segments last.
    config: {meta: {grain: [term_key]}}
    columns:
      - {name: term_key, description: "{{ doc('census_weights', 'term_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'term_department') }}"}
      - {name: term, description: "{{ doc('census_weights', 'term_label') }}"}
      - name: kind
        description: >
          `intercept`, `number`, `missing` (a number's nulls), `category`, `contact_offset`,
          `web_offset`, `missed_links` or `segment`.
      - {name: covariate_key, description: "{{ doc('census_weights', 'covariate_key') }}"}
      - {name: covariate, description: "{{ doc('census_weights', 'covariate_name') }}"}
      - {name: is_built_in, description: "{{ doc('census_weights', 'covariate_is_built_in') }}"}
      - {name: is_missing, description: Whether it stands for the covariate's nulls.}
      - {name: category, description: "{{ doc('census_weights', 'term_category') }}"}
      - {name: segment_key, description: "The segment, for a segment's term."}
      - {name: segment_id, description: Its code.}

  - name: term_values
    description: >
      One row per household and term of the regressions that is not 0 for it. Certainty units have
      none.
    config:
      materialized: sliced_table
      meta:
        grain: [household_key, term_key]
        partition: {by: department, unless: across_rows, slices: records}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: term_key, description: "{{ doc('census_weights', 'term_key') }}"}
      - {name: value, description: "The household's value of the term."}

  - name: missed_link_terms
    description: >
      One row per household whose weight follows `propensity.missed_links`, where that has an `se`.
      The term's coefficient is 0, and has that standard error.
    config: {meta: {grain: [household_key], partition: {by: department}}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: term_key, description: "{{ doc('census_weights', 'term_key') }}"}
      - name: value
        description: "The change in the log-odds of a link that moves the weight as a unit of the rate does."

  - name: household_terms
    description: >
      One row per household and term that is not 0 for it, under `fitted` and `survey`. Certainty
      units have none. A segment's term has the value 1, and stands for all that its households
      share. The term `(missed links)` has no effect, and only carries that rate's error.
    config: {contract: {enforced: true}, meta: {grain: [household_key, term_key]}}
    columns:
      - name: household_key
        data_type: integer
        description: "{{ doc('census_weights', 'household_key') }}"
      - {name: term_key, data_type: integer, description: "{{ doc('census_weights', 'term_key') }}"}
      - {name: value, data_type: double, description: The household's value of the term.}

  - name: propensity_fit
    description: >
      One row per department, logistic regression and coefficient. `fitted` regresses contact on the
      web households and a web answer on the contacted ones, with random effects of segments.
      `survey` regresses `matched` and `correct` on the surveys, with their weights.
    config:
      meta:
        grain: [department, regression, position]
        partition: {by: department, numbers: source_keys, unless: national_fit}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'term_department') }}"}
      - {name: regression, description: "{{ doc('census_weights', 'regression') }}"}
      - {name: model, description: "{{ doc('census_weights', 'regression_name') }}"}
      - {name: position, description: The coefficient's place in its regression.}
      - {name: term, description: "{{ doc('census_weights', 'term_label') }}"}
      - name: term_key
        description: >
          Null for the intercept, the types and the segment means of `fitted`, which are folded into
          the segments' coefficients.
      - {name: households, description: "{{ doc('census_weights', 'term_households') }}"}
      - {name: coefficient, description: "{{ doc('census_weights', 'term_coefficient') }}"}
      - {name: note, description: "{{ doc('census_weights', 'term_note') }}"}
      - name: census_mean
        description: Under `survey`, the term's mean in the census, where the covariate is not null.
      - name: survey_mean
        description: The same from the survey's matched households, or from all its enumerations.
      - {name: survey_mean_se, description: Its standard error.}
      - {name: survey_households, description: The survey's rows in which the term is not 0.}
      - {name: segment_sd, description: "{{ doc('census_weights', 'segment_sd') }}"}
      - name: source_keys
        description: The independent sources of error that move the coefficient.
      - {name: deviations, description: How far one standard deviation of each moves it.}

  - name: term_coefficients
    description: >
      One row per term that a regression has. A household's log-odds is the sum of these
      coefficients times its values in `household_terms`.
    config: {contract: {enforced: true}, meta: {grain: [term_key]}}
    columns:
      - {name: term_key, data_type: integer, description: "{{ doc('census_weights', 'term_key') }}"}
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'term_department') }}"
      - {name: term, data_type: varchar, description: "{{ doc('census_weights', 'term_label') }}"}
      - name: first_coefficient
        data_type: double
        description: For contact, or under `survey` for `matched`.
      - name: second_coefficient
        data_type: double
        description: >
          For a web answer, or under `survey` for `correct`; null without `pes_enumerations`.

  - name: household_predictions
    description: >
      One row per household other than a certainty unit, under `fitted` and `survey`. Under
      `fitted`, φ = q + r − q r. Under `survey`, φ is the chance of being matched and d = P(correct)
      / φ.
    config:
      materialized: sliced_table
      meta:
        grain: [household_key]
        is_formula: true
        partition: {by: department, slices: households}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: first_chance, description: "What the first regression gives, before missed links."}
      - {name: second_chance, description: What the second gives.}
      - name: contact_probability
        description: r, the chance that an enumerator reaches it; null under `survey`.
      - name: web_probability
        description: q, the chance that it answers by web; null under `survey`.
      - {name: propensity, description: "{{ doc('census_weights', 'stage_one_propensity') }}"}
      - name: correct_probability
        description: "{{ doc('census_weights', 'correct_probability') }}"
      - {name: is_capped, description: "{{ doc('census_weights', 'stage_one_cap') }}"}
      - {name: nonresponse_weight, description: "{{ doc('census_weights', 'stage_one_weight') }}"}
      - {name: first_slope, description: "{{ doc('census_weights', 'first_slope') }}"}
      - {name: second_slope, description: "{{ doc('census_weights', 'second_slope') }}"}

  - name: propensity_coefficients
    description: >
      One row per department, regression and term of `fitted` or `survey`, with its standard error.
      The segments' own effects are in `term_coefficients`.
    config: {contract: {enforced: true}, meta: {grain: [department, model, term]}}
    columns:
      - {name: department, data_type: varchar, description: The department; `all` under `survey`.}
      - name: model
        data_type: varchar
        description: "{{ doc('census_weights', 'regression_name') }}"
      - {name: term, data_type: varchar, description: "{{ doc('census_weights', 'term_label') }}"}
      - name: term_key
        data_type: integer
        description: Its number in `household_terms`; null for a term that a whole segment shares.
      - name: covariate
        data_type: varchar
        description: The covariate, for a term that has a `term_key`.
      - name: category
        data_type: varchar
        description: "{{ doc('census_weights', 'term_category') }}"
      - name: households
        data_type: bigint
        description: "{{ doc('census_weights', 'term_households') }}"
      - name: coefficient
        data_type: double
        description: "{{ doc('census_weights', 'term_coefficient') }}"
      - name: se
        data_type: double
        description: The coefficient's standard error; null for one that is held at 0.
      - {name: note, data_type: varchar, description: "{{ doc('census_weights', 'term_note') }}"}
      - name: segment_sd
        data_type: double
        description: "{{ doc('census_weights', 'segment_sd') }}"

  - name: coefficient_sources
    description: >
      One row per independent source of error, regression and term whose coefficient it moves: a
      square root of the coefficients' covariance. The covariance of two coefficients is the sum
      over sources of the product of their deviations, also across the two regressions.
      With `propensity.columns` it holds only the error of `propensity.missed_links`.
    config: {contract: {enforced: true}, meta: {grain: [source_key, regression, term_key]}}
    columns:
      - name: regression
        data_type: integer
        description: "{{ doc('census_weights', 'regression') }}"
      - {name: term_key, data_type: integer, description: "{{ doc('census_weights', 'term_key') }}"}
      - {name: source_key, data_type: integer, description: "From 1; 0 is missed links."}
      - name: deviation
        data_type: double
        description: How far one standard deviation of the source moves the coefficient.
      - name: is_shared
        data_type: boolean
        description: Whether the source moves every department, as a survey's do.

data_tests:
  - name: covariates_can_be_computed
    description: >
      Every covariate can be computed for every record, and the surveys have each of its categories.
  - name: covariates_are_used
    description: Covariates, columns and missed links are given only to a propensity model that uses them.
  - name: regressions_keep_their_terms
    description: >
      The regressions of stage one were fitted as asked: no covariate, segment or department had to
      be simplified, and no covariate is null. A survey's covariates agree with the census's, and
      none of its strata has a single cluster.
