models:
  - name: outcome_coefficients
    description: >
      One row per department, control and variable of `household_indicators`: β of the outcome model
      y = x'β, which minimises Σ m (y - x'β)² / n over the department's households that are not
      certainty units. T is the control's target. Only where that has a tolerance or spans
      departments is it read from the calibrated weights.
    config: {meta: {grain: [department, control_key, variable], partition: {by: department}}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: control_key, description: "{{ doc('census_weights', 'control_key') }}"}
      - {name: cell_key, description: The calibration cell; null for a further control.}
      - {name: variable, description: "A numerator or denominator of `indicator_plan`."}
      - {name: unweighted_coefficient, description: "β with m = 1, for the model-based estimator."}
      - name: weighted_coefficient
        description: β with m the weight that calibration moves, for the doubly robust estimator.
      - {name: enumerated_gap, description: T less the enumerated total of x.}
      - {name: start_gap, description: T less the total of x by the starting weights.}

  - name: indicator_donated_totals
    description: >
      One row per hot-deck, department and variable of `household_indicators`: what the donors add.
    config: {meta: {grain: [method, department, variable], partition: {by: department}}}
    columns:
      - {name: method, description: hot_deck or localized_hot_deck.}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: variable, description: "A numerator or denominator of `indicator_plan`."}
      - {name: total, description: Σ donations × y.}

  - name: estimator_comparison
    description: >
      One row per indicator, estimator and department, and for the country. With y a household's
      total, x its controls and T their targets, the totals are: unweighted, Σ y;
      inverse_probability, Σ d y; model_based, Σ y + (T - Σ x)'β; doubly_robust, Σ a (y - x'β) +
      T'β; calibrated, Σ w y, the published estimate; and, where absent households are given,
      hot_deck and localized_hot_deck, Σ (1 + donations) y. The last four columns give the bias of
      the unweighted mean if the row's estimator is right; they are null where it adds nobody.
    config:
      contract: {enforced: true}
      meta: {grain: [indicator, domain, domain_value, estimator]}
    columns:
      - {name: indicator, data_type: varchar, description: The indicator's name in census.yml.}
      - {name: label, data_type: varchar, description: Its label.}
      - name: domain
        data_type: varchar
        description: The kind of row, all for the country or department.
      - {name: domain_value, data_type: varchar, description: "The department, or all."}
      - name: estimator
        data_type: varchar
        description: >
          One of unweighted, inverse_probability, model_based, doubly_robust, calibrated, hot_deck
          and localized_hot_deck.
      - {name: total, data_type: double, description: The estimated total.}
      - name: mean
        data_type: double
        description: That total over the same estimator's count of records with a value.
      - name: omission_rate
        data_type: double
        description: The share of that count that was not enumerated.
      - name: omitted_mean
        data_type: double
        description: The mean that the estimator implies among the omitted.
      - {name: gap, data_type: double, description: "The unweighted mean less `omitted_mean`."}
      - name: unweighted_bias
        data_type: double
        description: The omission rate times the gap, which is the unweighted mean less `mean`.

data_tests:
  - name: doubly_robust_equals_calibrated
    description: >
      Under the linear distance, in every department where no bound binds, each indicator's doubly
      robust total, computed from the outcome model, equals its calibrated
      total to 1e-7.
