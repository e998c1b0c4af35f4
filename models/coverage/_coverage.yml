models:
  - name: coverage_plan
    description: >
      One row per covariate of the regressions of coverage, the built-in ones first, with the SQL
      that gives its value. Empty without `pes_persons`, and so is every model of this folder.
    config: {meta: {grain: [covariate_key]}}
    columns:
      - {name: covariate_key, description: "Its number, from 1."}
      - &covariate
        name: covariate
        description: "`(intercept)`, `sex/age_group`, `department`, or one of `benchmarks.covariates`."
      - {name: kind, description: "`intercept`, `category` or `number`."}
      - {name: census_sql, description: Its value for a person of the census; null if built in.}
      - {name: pes_persons_sql, description: The same in `pes_persons`.}
      - {name: pes_person_enumerations_sql, description: The same in `pes_person_enumerations`.}
      - {name: problem, description: "Why it cannot be used, or null."}

  - name: coverage_cells
    description: >
      The census's persons. One row per department, sex, age, value of each covariate
      (`covariate_N`) and certainty status.
    config:
      meta:
        grain: [cell_key]
        generated_columns: true
        partition: {by: department, numbers: cell_key}
    columns:
      - &cell_key {name: cell_key, description: "The cell's number in `coverage_cells`."}
      - &department {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - &sex {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - &age {name: age, description: Age in completed years.}
      - &is_certainty
        name: is_certainty
        description: "Whether they live in certainty units, and so count as 1."
      - {name: persons, description: Enumerated persons.}
      - &age_from {name: age_from, description: The youngest age of the class.}
      - &age_to {name: age_to, description: Its oldest; null if it is open.}
      - &age_group {name: age_group, description: "The class of age, such as 25-34."}

  - name: coverage_sample
    description: >
      Both samples of the survey, with the response and the weight of each regression. One row per
      person of `pes_persons` and record of `pes_person_enumerations`. `covariate_N` are as in
      `coverage_cells`.
    config: {meta: {grain: [record_key], generated_columns: true, is_formula: true}}
    columns:
      - &record_key {name: record_key, description: "The row's number in `coverage_sample`."}
      - {name: input, description: The sample that it is of.}
      - {name: stratum, description: "{{ doc('census_weights', 'sample_stratum') }}"}
      - {name: cluster, description: "{{ doc('census_weights', 'sample_cluster') }}"}
      - *department
      - *sex
      - *age_from
      - *age_group
      - {name: weight, description: "{{ doc('census_weights', 'sample_weight') }}"}
      - name: movers
        description: >
          How the survey's movers count: `as_given` where it has one kind at most; with both,
          `in_movers` alone if they were matched, and otherwise `scaled_out_movers`.
      - {name: mover_class, description: The class of sex and age within which movers are scaled.}
      - {name: mover_share, description: What the row adds to the logarithm of that scale.}
      - {name: matched, description: The chance that the census counted the person.}
      - {name: matched_weight, description: "The weight after movers; 0 if unresolved."}
      - {name: reported, description: "That chance, given that the household was counted."}
      - {name: reported_weight, description: "`matched_weight` × the chance that it was."}
      - {name: correct, description: The chance that the census's record is correct.}
      - {name: correct_weight, description: "The weight; 0 if unresolved."}
      - {name: duplicate, description: "The chance that it is a duplicate, if it is not correct."}
      - {name: duplicate_weight, description: The weight × the chance that it is not correct.}

  - name: coverage_terms
    description: >
      The matrix z in long form. One row per covariate of each cell of the census and of each row of
      the survey.
    config: {meta: {grain: [cell_key, record_key, term_key]}}
    columns:
      - *cell_key
      - *record_key
      - &term_key {name: term_key, description: "The term's number, from 1."}
      - *covariate
      - &category {name: category, description: "The category; null for a number or no answer."}
      - {name: kind, description: "That of its covariate, or `missing` for a number that is null."}
      - &term {name: term, description: The term in words.}
      - {name: value, description: "The number, or 1."}

  - name: coverage_fit
    description: >
      One row per survey-weighted logistic regression and term, with one cluster-robust covariance
      for all of them.
    config: {meta: {grain: [regression, term_key]}}
    columns:
      - {name: regression, description: The place of `model` among the regressions.}
      - &model
        name: model
        description: >
          What is regressed: `matched`, `correct`, `reported` (matched, among the persons of counted
          households) or `duplicate` (among the erroneous).
      - *term_key
      - *covariate
      - *category
      - *term
      - &persons {name: persons, description: The regression's rows that have the term.}
      - &clusters {name: clusters, description: The clusters that they lie in.}
      - &coefficient
        name: coefficient
        description: "In log-odds, per unit of a number or against the reference category."
      - &note
        name: note
        description: >
          `reference`; why it was shrunk (`absent`, `one_cluster`, `few_persons`, `separated`); or
          why it was left out (`constant`, `collinear`, `not_in_census`).
      - {name: source_keys, description: The independent sources of the survey's error.}
      - {name: deviations, description: How far one standard deviation of each moves it.}
      - {name: cluster_names, description: The clusters of both samples.}
      - {name: influences, description: "How far each moves it, for a covariance with other fits."}

  - name: coverage_coefficients
    description: One row per regression of coverage and term.
    config: {contract: {enforced: true}, meta: {grain: [model, term_key]}}
    columns:
      - {<<: *model, data_type: varchar}
      - {<<: *term, data_type: varchar}
      - {<<: *term_key, data_type: integer}
      - {<<: *covariate, data_type: varchar}
      - {<<: *category, data_type: varchar}
      - {<<: *persons, data_type: bigint}
      - {<<: *clusters, data_type: bigint}
      - {<<: *coefficient, data_type: double}
      - {name: se, data_type: double, description: Its standard error.}
      - {<<: *note, data_type: varchar}

  - name: coverage_predictions
    description: >
      One row per cell of the census, with its chances and what they make of its persons:
      population = enumerated × P(correct) / P(matched) × the factor for the sex ratio.
    config: {meta: {grain: [cell_key], is_formula: true}}
    columns:
      - *cell_key
      - *department
      - *sex
      - *age
      - *age_from
      - *age_to
      - *age_group
      - *is_certainty
      - {name: p_matched, description: The chance that such a person was counted.}
      - {name: p_correct, description: The chance that such a record is correct.}
      - {name: p_reported, description: The chance of being counted if the household was.}
      - {name: p_duplicate, description: The chance that an erroneous record is a duplicate.}
      - {name: ratio_age, description: "The youngest age of its row of `sex_ratios`, if that binds."}
      - {name: sex_ratio, description: That row's males per female.}
      - {name: sex_ratio_factor, description: What its men are multiplied by to reach that ratio.}
      - {name: enumerated, description: Enumerated persons.}
      - {name: population, description: The persons that they stand for.}
      - {name: erroneous, description: Records that should not be in the census.}
      - {name: duplicates, description: Those of them that repeat another.}
      - {name: omitted, description: Persons who were missed.}
      - {name: omitted_within_households, description: Those of them in counted households.}
      - {name: reported, description: "The population that households would report, were all counted."}

  - name: coverage_slopes
    description: One row per cell, measure of `coverage_predictions`, and coefficient that moves it.
    config: {meta: {grain: [cell_key, measure, model, term_key], is_formula: true}}
    columns:
      - *cell_key
      - {name: measure, description: The column of `coverage_predictions`.}
      - &any_model
        name: model
        description: "The regression, or `sex_ratio` for the logarithm of a factor for the men."
      - &any_term
        name: term_key
        description: "The term; for a factor, −1 − the youngest age of its group."
      - {name: slope, description: ∂ measure / ∂ coefficient.}

  - name: coverage_sources
    description: >
      A square root of the covariance of the coefficients of coverage. One row per coefficient and
      independent source of error that moves it.
    config: {contract: {enforced: true}, meta: {grain: [model, term_key, source_key]}}
    columns:
      - {<<: *any_model, data_type: varchar}
      - {<<: *any_term, data_type: integer}
      - &source_key
        name: source_key
        data_type: integer
        description: "A source of the survey's error, numbered down from −1."
      - name: deviation
        data_type: double
        description: How far one standard deviation of it moves the coefficient.

  - name: coverage_age_sources
    description: >
      One row per department, sex, age and source of the survey's error. Empty unless the weights
      use the survey's persons.
    config: {meta: {grain: [department, sex, age, source_key]}}
    columns:
      - *department
      - *sex
      - *age
      - *source_key
      - {name: population, description: How far one standard deviation moves the population.}
      - {name: reported, description: The same for the persons that households would report.}

  - name: coverage_estimates
    description: >
      The census's coverage by the post-enumeration survey. One row per value of each domain. It
      assumes that census and survey miss people independently, that matching makes no error, and
      that the population is closed.
    config: {contract: {enforced: true}, meta: {grain: [domain, domain_value], is_formula: true}}
    columns:
      - name: domain
        data_type: varchar
        description: >
          `all`, `department`, `sex`, `age_group`, `sex/age_group`, `department/sex/age_group`, or one
          of `benchmarks.covariates`.
      - name: domain_value
        data_type: varchar
        description: "Its value, such as `male/25-34`."
      - {name: department, data_type: varchar, description: "The department, if the domain has one."}
      - {name: sex, data_type: varchar, description: "The sex, if the domain has one."}
      - {<<: *age_from, data_type: integer}
      - {<<: *age_to, data_type: integer}
      - name: clusters
        data_type: bigint
        description: The survey's clusters that have such persons. Errors from few are uncertain.
      - {name: enumerated, data_type: bigint, description: "Persons counted, certainty units included."}
      - {name: erroneous, data_type: double, description: "Records that should not be in the census, Σ (1 − P(correct)); 0 without `pes_person_enumerations`."}
      - &se {name: erroneous_se, data_type: double, description: Its standard error.}
      - &low
        name: erroneous_ci_low
        data_type: double
        description: The lower end of its interval at `variance.confidence`.
      - &high {name: erroneous_ci_high, data_type: double, description: The upper end.}
      - {name: duplicates, data_type: double, description: "Those of the erroneous that repeat another record; null without `duplicate`."}
      - {<<: *se, name: duplicates_se}
      - {<<: *low, name: duplicates_ci_low}
      - {<<: *high, name: duplicates_ci_high}
      - {name: omitted, data_type: double, description: "Persons whom the census missed: population − enumerated + erroneous."}
      - {<<: *se, name: omitted_se}
      - {<<: *low, name: omitted_ci_low}
      - {<<: *high, name: omitted_ci_high}
      - {name: omitted_within_households, data_type: double, description: "Those of the omitted whose household was counted; null without `household_matched`."}
      - {<<: *se, name: omitted_within_households_se}
      - {<<: *low, name: omitted_within_households_ci_low}
      - {<<: *high, name: omitted_within_households_ci_high}
      - {name: population, data_type: double, description: "The dual-system estimate, Σ P(correct) / P(matched), after any sex ratios."}
      - {<<: *se, name: population_se}
      - {<<: *low, name: population_ci_low}
      - {<<: *high, name: population_ci_high}
      - {name: net_undercount, data_type: double, description: "(population − enumerated) / population."}
      - {<<: *se, name: net_undercount_se}
      - {<<: *low, name: net_undercount_ci_low}
      - {<<: *high, name: net_undercount_ci_high}

data_tests:
  - name: coverage_can_be_computed
    description: >
      The survey's persons lie in the census's departments, some were matched, their covariates fit
      the census's, and the sex ratios do not overlap.
  - name: coverage_model_is_supported
    description: >
      The survey has enough persons and clusters for every term of the chance of being matched, and
      all of it is used.
  - name: missed_members_are_allowed_for
    description: >
      If the survey shows persons left out of counted households, `calibration.missed_members` is set.
