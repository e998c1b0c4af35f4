seeds:
  - name: propensity_models
    description: >
      One row per value of `propensity.model`, with what it needs and how it errs. `settings` has the
      chosen row's columns, each beginning with `propensity_`.
    config: {meta: {grain: [model]}}
    columns:
      - {name: model, description: Its name in census.yml.}
      - {name: family, description: The folder of `models/propensity` that computes it.}
      - {name: input, description: "The input that it cannot do without, or null."}
      - name: paradata
        description: >
          What it needs of each household: `links` (`mode` and `linked`), `links_or_counts` (those,
          or their counts in `segments`), `visits`, or null.
      - {name: has_stage_one, description: Whether it gives any weight before calibration.}
      - {name: uses_web_links, description: Whether it learns from which web households are linked.}
      - name: has_two_captures
        description: Whether a household counts if it answers by web or if the field reaches it.
      - name: takes_covariates
        description: Whether it uses `propensity.covariates`, so that households of a segment differ.
      - {name: is_fitted_nationally, description: Whether one fit serves all departments.}
      - {name: allows_erroneous, description: "Whether a record may be wrong, and weigh under 1."}
      - {name: obeys_cap, description: Whether `propensity.weight_cap` limits its weights.}
      - name: is_revised
        description: "Whether `calibration.adjust: omitted` revises its sampling fraction."
      - name: count_error
        description: >
          Where the chance in how many households were reached lies: in the `field` households of a
          segment, in a whole `stratum`, in each `household`, or `none`.

  - name: benchmark_sources
    description: >
      One row per value of `benchmarks.source`, with what it needs and does. `settings` has the
      chosen row's columns, each beginning with `benchmarks_`.
    config: {meta: {grain: [source]}}
    columns:
      - {name: source, description: Its name in census.yml.}
      - {name: input, description: The input that gives its sexes and ages.}
      - {name: further_input, description: "Another input that it needs, or null."}
      - {name: is_national, description: Whether that first input has no departments.}
      - {name: keeps_totals, description: Whether the benchmarks are that input's own figures.}
      - {name: moves_cohorts, description: "Whether it ages the population, and so needs every age."}
      - {name: counts_registers, description: Whether it adds the administrative rows of `persons`.}
      - name: is_estimated
        description: Whether its figures come from the survey's regressions, and so err together.
