models:
  - name: variance_strata
    description: >
      One row per stratum, with the coefficients of its variance: h Σz² − centring (Σz)² for the
      design, plus count (Σz)² for the chance in how many of its households were reached.
    config:
      contract: {enforced: true}
      meta: {grain: [stratum], is_formula: true, partition: {by: department}}
    columns:
      - {name: stratum, data_type: integer, description: "{{ doc('census_weights', 'stratum') }}"}
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - name: segment_key
        data_type: integer
        description: "{{ doc('census_weights', 'segment_key') }}"
      - name: is_certainty
        data_type: boolean
        description: "Whether it is a certainty unit, which keeps weight 1."
      - {name: households, data_type: bigint, description: "m, its households."}
      - name: sampling_fraction
        data_type: double
        description: "{{ doc('census_weights', 'sampling_fraction') }}"
      - name: responsive_share
        data_type: double
        description: >
          s, how closely its weights follow the estimated rate, as the mean of ∂ log w / ∂ log d: 1
          as a rule, 0 if capped, and less where `calibration.weight_bounds` hold some.
      - name: square_factor
        data_type: double
        description: "{{ doc('census_weights', 'square_factor') }}"
      - {name: centring_factor, data_type: double, description: h / m; 0 for a lone household.}
      - name: count_factor
        data_type: double
        description: >
          k, the relative variance of its weighted count: P (1 − r) (s / (r d) + 1 − s)² / m² under
          a linkage model, (1 − φ) / m under `external` and `none`, and `centring_factor` under
          `fitted` and `survey`, whose squares are not centred.

  - name: variance_loadings
    description: >
      One row per stratum and estimated rate that moves its weights: the relative change in the
      stratum's total per unit of error. For a pool under `dual_system` it is −s P / (r² ΣW m d) per
      linked household.
    config: {contract: {enforced: true}, meta: {grain: [stratum, rate_key]}}
    columns:
      - {name: stratum, data_type: integer, description: "{{ doc('census_weights', 'stratum') }}"}
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - {name: rate_key, data_type: integer, description: "{{ doc('census_weights', 'rate_key') }}"}
      - {name: loading, data_type: double, description: The relative change.}
      - name: rate
        data_type: varchar
        description: >
          What was estimated: a `pool`'s linkage rate, a segment's own `linked_count`, or an
          `omission_rate`.

  - name: variance_sources
    description: >
      One row per estimated rate and independent source of its error: a segment's linked count, with
      deviation √(W r (1 − r)), or an external rate, with its `se`.
    config: {contract: {enforced: true}, meta: {grain: [rate_key, source_key]}}
    columns:
      - {name: rate_key, data_type: integer, description: "{{ doc('census_weights', 'rate_key') }}"}
      - {name: source_key, data_type: integer, description: The segment or the omission class.}
      - {name: deviation, data_type: double, description: "The source's standard deviation."}
      - name: is_shared
        data_type: boolean
        description: Whether it moves weights in more than one department.

  - name: variance_rate_covariances
    description: >
      One row per pair of estimated rates of one department that have a source of error in common,
      each rate with itself included. A pair is listed once, under the rate with fewer sources.
    config: {contract: {enforced: true}, meta: {grain: [rate_key, other_key]}}
    columns:
      - {name: rate_key, data_type: integer, description: "{{ doc('census_weights', 'rate_key') }}"}
      - {name: other_key, data_type: integer, description: The other rate.}
      - name: covariance
        data_type: double
        description: The sum, over their common sources, of the product of the two deviations.

  - name: variance_households
    description: >
      One row per household, with what the variance formulas need of it.
    config:
      contract: {enforced: true}
      materialized: sliced_table
      meta:
        grain: [household_key]
        partition: {by: department, reads_whole: [control_targets], slices: households}
    columns:
      - name: household_key
        data_type: integer
        description: "{{ doc('census_weights', 'household_key') }}"
      - {name: stratum, data_type: integer, description: "{{ doc('census_weights', 'stratum') }}"}
      - name: locality_control_key
        data_type: integer
        description: "Its locality's number among the regressors, if the locality met its target."
      - {name: weight, data_type: double, description: "{{ doc('census_weights', 'weight') }}"}
      - name: square_factor
        data_type: double
        description: "{{ doc('census_weights', 'square_factor') }}"
      - name: regression_weight
        data_type: double
        description: >
          q, its weight in the regression on the controls: `movable_weight` / n, and 0 for certainty
          units and at a bound.
      - name: residual_factor
        data_type: double
        description: >
          h in `se`: `square_factor` or, under `fitted` and `survey`, 1 − 1 / max(w, 1), with a term
          more for erroneous enumerations.
      - name: first_slope
        data_type: double
        description: >
          ∂ log w / ∂ the linear predictor of contact or, under `survey`, of being matched.
      - name: second_slope
        data_type: double
        description: >
          The same for answering on the web or, under `survey`, for being a correct enumeration.

  - name: variance_matrices
    description: >
      One row per department and row of its matrix: the parts of the residual variance that do not
      depend on the variable. Each list multiplies a variable's sums t, and has an entry per
      regressor of the department. The controls that span departments are one more block, with a
      null department.
    config:
      meta: {grain: [department, kind, row_key], partition: {by: department, unless: spanning}}
    columns:
      - name: department
        description: >
          The department whose regressors the lists run over; null for the spanning controls.
      - name: kind
        description: >
          What the row stands for: a `control` or locality, a `stratum`, a `first_term` or
          `second_term` of the propensity model, a `shared` source of error, or a `spanning`
          control's regression on the department's own. A `zone_…` row is a total of a small zone,
          and names the sums that it changes.
      - {name: row_key, description: "Its `control_key`, `stratum`, `term_key` or `source_key`."}
      - name: linear
        description: "For a regressor, its coefficient per unit of t; otherwise its fitted part."
      - name: quadratic
        description: "For a regressor, its row of the variance of the fitted values."
      - name: shares
        description: >
          For a total of a small zone: what a unit of its two sums adds to each other sum, once the
          zones are regressed out.

  - name: variance_settings
    description: >
      The settings that the estimation macros follow. One row.
    config: {contract: {enforced: true}, meta: {grain: []}}
    columns:
      - name: critical_value
        data_type: double
        description: "The normal quantile of `variance.confidence`."
      - name: min_households
        data_type: bigint
        description: The households that must contribute to a figure for it to be published.
      - name: centres_lonely_strata
        data_type: boolean
        description: "Whether `variance.lonely_segment` is `grand_mean`."
      - name: has_erroneous_records
        data_type: boolean
        description: >
          Whether the weights allow for erroneous enumerations, so that a true count may be below
          the enumerated one.
      - name: mean_household_size
        data_type: double
        description: The mean members of households that are not certainty units.

data_tests:
  - name: lonely_segments_are_allowed
    description: No segment has a single household, if `variance.lonely_segment` is `fail`.
