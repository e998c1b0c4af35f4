# What needs attention, by test. `found` says what was found. `lead` goes before the build's own
# messages, where only those can say it. `remedy` says what to do.
attention:
  settle: Settle first
  limitation: Limitation
  what_to_do: "What to do:"
  quoted: "The build said:"
  more_messages: Show the other {n} messages
  unquoted: "Further messages, which the release does not keep: {n}. Mend these and build again to see them."
  where: "Where: {names}."
  which: "Which: {names}."
  in_the_country: In the whole country it is {value}.
  other:
    lead: The test {test} gave a warning.
    remedy: Do as each message says, and build again.
  benchmark_margins_agree:
    lead: The national table and the department totals have different sums.
    found: >-
      The national table in benchmarks sums to {given} and department_totals to {reconciled}, so the
      national table was scaled to the departments.
    remedy: If the difference is more than rounding, correct the two inputs.
  benchmarks_are_near_the_count:
    lead: The benchmarks exceed the count by more than stage one explains, so the population may be overstated.
    remedy: >-
      Check that the benchmarks are of the census's date and territory, that no person is left out of
      the inputs, and that any register was matched to the census.
  cells_keep_their_count:
    lead: Some cells have a benchmark below the persons who were counted.
    found: >-
      Calibration takes some groups well below the persons counted in them outside certainty units,
      and {share} of the households end with a weight under 1.
    cell: "{name}, from {counted} to {weighted}"
    certainty: >-
      A likely cause is barracks or other collective dwellings, whose residents use up a benchmark
      that counts them elsewhere: add them to the benchmarks of the department where they were counted.
    benchmarks: A likely cause is a benchmark that is too low, heaped ages, or double counting.
    remedy: >-
      Correct these benchmarks, or spread the difference over wider cells with calibration.age_width,
      calibration.cells or calibration.by_department.
  controls_name_their_places:
    lead: Some totals are given by a code that names a different place in each department.
    remedy: If every department numbers its own places, add department to the control's by and to its totals.
  covariates_are_used:
    lead: Some settings of stage one change no weight under this model.
    found: Some settings of stage one change no weight, because propensity.model is {model}.
    remedy: Set propensity.model to fitted (or, for covariates, to survey), or remove those settings.
  diagnosis_uses_all_its_inputs:
    lead: >-
      Some rows of the post-enumeration survey, the direct estimates or the absent households could
      not be used as given.
    remedy: Correct the rows of pes, direct_estimates or segments that each message names.
  few_cells_are_merged:
    lead: Many age cells were merged.
    found: >-
      Merged age cells hold over {limit} of the population in {n} of {total} departments. Single ages
      inside those cells are not controlled.
    remedy: >-
      Publish those ages in groups, or choose the groups with calibration.age_width. To merge fewer,
      lower calibration.min_cell_households or widen calibration.cell_ratio_bounds.
  indicators_have_values:
    lead: An indicator is always null, or always 0.
    is_null: The indicator “{name}” is always null, so it has no estimate.
    is_zero: The indicator “{name}” is always false or 0, so it is published as 0.
    remedy: >-
      Check the codes in its sql against the data (text is compared exactly), and that the input's
      option “missing” does not remove all its values.
  inputs_need_no_second_look:
    lead: Something in the input files was assumed, filled in or left unread.
    remedy: >-
      Check each file and column named. Correct the file, or confirm the reading with the setting that
      the message gives.
  integer_weights_reproduce_benchmarks:
    lead: The integer weights miss some cells.
    found: The integer weights miss a department's total or a cell ({missed_cells} of {cells} cells).
    remedy: >-
      Use the unrounded weight where totals must be exact, or raise calibration.min_cell_households.
  kish_effect_is_low:
    lead: The weights vary widely.
    found: >-
      The weights are so unequal that they cost precision. Their Kish effect is over {limit} in {n} of
      {total} departments.
    remedy: >-
      Check the counts of the outlying segments, or tighten propensity.weight_cap or
      calibration.g_bounds.
  labels_name_columns:
    lead: Some labels name no column of persons or households, and are not used.
    remedy: Correct those names under labels in census.yml, or remove them.
  localities_meet_their_targets:
    lead: Some localities do not reach their count of households.
    found: >-
      Some of the {localities} localities with a benchmark miss it. Held at a bound of their factor:
      {bounded}. Without an enumerated household: {empty}.
    remedy: >-
      Check their counts in locality_benchmarks, and that locality_id is coded as in the households. If
      both are right, widen locality.factor_bounds.
  localities_stay_near_their_targets:
    lead: Calibration takes some localities over 5% away from their targets.
    found: "Localities that calibration takes over 5% away from their target of households: {n}."
    remedy: >-
      The localities' counts and the population benchmarks disagree, so check both. To hold the counts,
      give them as controls by department and locality_id.
  mixed_places:
    found: >-
      The estimates by {names} add up places of different departments that share a code. This report
      leaves them out.
    remedy: Do not publish them. Build again with this version, which gives each place its own row.
  no_calibration_bound_binds:
    lead: Some weights are held at a bound.
    found: >-
      Households held at a calibration bound: {at_lower} at a lower one and {at_upper} at an upper
      one, of {households}. The benchmarks are still met.
    remedy: >-
      Check the benchmarks of those departments. If they are right, widen calibration.g_bounds and
      calibration.weight_bounds.
  no_missing_code_is_read_as_a_value:
    lead: Some columns hold what looks like a code for no answer.
    found: >-
      Some columns hold what looks like a code for no answer, which every estimate counts as a value:
      {names}.
    column: "“{name}” of the {unit} has {codes} in {n} records"
    others: There are more, which the next build names once these are settled.
    remedy: >-
      If it is such a code, list it under its input in census.yml, as in
      missing: {column: [99]}.
  no_segment_is_capped:
    lead: Some segments' weights are held at the cap.
    found: >-
      Segments whose non-response weight is held at the cap: {capped} of {segments}. They remain
      undercounted.
    remedy: >-
      Check their fieldwork counts. If those are right, raise propensity.weight_cap, at some cost in
      precision.
  nonresponse_is_modelled:
    lead: The weights rest on calibration alone.
    found: >-
      There is no response model, so the weights correct only the counts by {by}, and those of any
      locality or further control. Where the people missed differ in other ways, the estimates keep
      that bias, and no standard error shows it.
    remedy: >-
      With a post-enumeration survey, set propensity.model to survey or external; with web linkage, to
      fitted or dual_system. With neither, state this limit beside the figures.
  omission_agrees_with_survey:
    final: >-
      The omission that the final weights imply differs from the post-enumeration survey's by more
      than chance in {n} of {compared} domains.
    stage_one: >-
      The omission that stage one implies differs from the post-enumeration survey's by more than
      chance in {n} of {compared} domains.
    administrative: >-
      The omission that the administrative records imply differs from the post-enumeration survey's
      by more than chance in {n} of {compared} domains.
    remedy: >-
      Look for what these domains share. For the final weights, review the benchmarks and
      propensity.model; for stage one, the model; for administrative records, how they were selected.
  regressions_keep_their_terms:
    lead: The regressions of stage one could not be fitted quite as asked, and may correct less.
    remedy: >-
      Join the rare categories of a covariate, fill in its null values or remove it, in
      propensity.covariates. For a segment, department or survey that is named, check its records.
  response_model_fits_the_data:
    lead: The data contradict an assumption of the response model.
  weak_estimates:
    found: >-
      Means and shares that are not fit to publish: {n} of {total}. They are too imprecise, are zero,
      or rest on too few households.
    national: "“{label}” for the whole country"
    by: "“{label}” in {do_not_publish} of {estimates} ({domain} {values})"
    remedy: Leave out the estimates marked “Do not publish”, or give them for wider domains.
  weights_ignore_digits_of_age:
    lead: >-
      The ages are heaped and the benchmarks are smooth, so weights depend on the last digit of an
      age.
    remedy: Set calibration.age_width to 5, or to 10 if this stays.
  missed_members_are_allowed_for:
    lead: >-
      The survey finds members left out of counted households, and the weights add households for
      them.
    remedy: Set calibration.missed_members to survey.
  coverage_model_is_supported:
    lead: The survey is too thin for some estimates of coverage, or part of it was not used.
    remedy: >-
      Publish those estimates with caution, or widen benchmarks.age_classes and the survey's strata.
  matching_is_settled:
    lead: Some pairs await review, or persons who were counted twice are weighted twice.
    remedy: >-
      Decide the pairs in matching/review.xlsx or set matching.remove_duplicates, as each message
      says, and match again.
