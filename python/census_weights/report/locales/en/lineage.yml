# lineage.html. A phrase with a bar has its singular before it and its plural after.
lineage:
  title: How the weights were made
  overview: All stages
  index: Index of models, tests and code
  intro: Each stage opens on its models, with their columns, tests and code.
  stage: Stage
  stage_of: Stage {n} of {total}
  taken: In
  changed: What changed or was found
  given: Out
  checks: Tests
  lines: A line joins a row to one that it reads. Lines that others imply are left out.
  not_applicable: A test does not apply when this census lacks the input or step that it checks.
  method: The weight
  explain: >-
    These pages hold no census record. Whoever has the release can follow one household through the
    stages, in any DuckDB client:
  models: Models
  parents: Reads
  children: Is read by
  columns: Columns
  published: In the release
  grain: "{table} has one row per {key}."
  one_row: "{table} has no more than one row."
  test_rows: The test passes when its query returns no row.
  formula: formula
  empty: "Empty or not given in this census: {n}"
  no_file: This census has no such file.
  trail:
    of_person: "Its value for each person is:"
    of_household: "Its value for each household is:"
    values: From the estimate back to the records
    weights: The formulas behind its weights and errors
    files: The files that were read
  origin:
    older: This release was built before releases kept the SQL that ran.
    lost: >-
      The file lineage.json, in which this release kept the SQL that ran, is missing or has been
      changed.
  instead: >-
    The numbers and test results are the release's own. The models, lines and code are those of the
    installed version, uncompiled, and may differ. Build again to keep the SQL.
  installed: This is the installed version, not a record of what built this release.
  code:
    sql: The SQL that ran
    python: The Python that ran
    template: The template that it was compiled from
    source: Source code
    not_compiled: This had not been compiled when the release was written, so its template is shown.
  uses: {macro: "Macros:", module: "Imports:"}
  all: {indicator: Indicators, macro: Macros, module: Python modules}
  kinds:
    indicator: Indicator
    sliced_table: Table
    model: Model
    seed: Fixed table
    source: Source
    test: Test
    exposure: Product
    macro: Macro
    module: Python module
    table: Table
    view: View
    python_view: View
    on_workers: Table built on a cluster
    ephemeral: Subquery
  tally:
    pass: passed
    warn: warning|warnings
    fail: failed
    not_applicable: not applicable

  stages:
    staging:
      name: Inputs
      does: Reads and checks the files
      how: >-
        The settings are validated, and each file is read, typed, checked and given a checksum.
        Persons are joined to their households.
    benchmarks:
      name: Benchmarks
      does: Sets the population to reach
      how: >-
        The independent population figures become one table by department, sex and age, from which
        the totals to meet are summed.
    propensity:
      name: Non-response
      does: Weights by the chance of being counted
      how: >-
        Each household gets a chance φ of having been enumerated, and the weight d = 1/φ up to a cap.
        A factor then moves each locality toward its own count of households. Certainty units keep 1.
    controls:
      name: Controls
      does: Lists the totals to meet
      how: >-
        The benchmarks become cells, in which thin ages are merged, and any further control adds its
        totals. Each household's contribution x to each total is counted.
    calibration:
      name: Calibration
      does: Moves the weights onto the totals
      how: >-
        The factors g closest to 1 are found that meet every total within the bounds. The final
        weight is d × locality factor × g, and a seeded rounding gives a whole weight beside it.
    variance:
      name: Variance
      does: Prepares the standard errors
      how: >-
        The parts of the variance that are the same for every variable are computed once: the strata,
        the calibration's matrices and the error of the estimated propensities.
    estimation:
      name: Estimates
      does: Gives totals, means and intervals
      how: >-
        The weights are joined to persons and households. Each indicator is estimated by domain, with
        its standard error, interval and quality band.
    diagnosis:
      name: Diagnosis
      does: Questions the weights, changing none
      how: >-
        The weights are set against outside evidence, against the method's own assumptions and
        against rival estimators.
    quality:
      name: Quality
      does: Summarises the weights
      how: The weights are described stage by stage, and segments that stand out are listed.
    labels:
      name: Labels
      does: Names columns and codes
      how: The labels of census.yml are laid over those that the input files carry.
    release:
      name: Release
      does: Publishes if no blocking test failed
      how: >-
        The result of every test is recorded. The published tables, the estimating macros and the
        checksums are written aside, and then replace the earlier release.
    coverage:
      name: Coverage
      does: Estimates the population from a survey
      how: >-
        A post-enumeration survey of persons gives the chances of being counted and of being counted
        correctly. Each enumerated person stands for the second over the first.
    matching:
      name: Matching
      does: Links lists to the census, before the build
      how: >-
        census-weights match finds the survey's and the register's persons in the census, and those
        who were counted twice. The build checks that those links were made from the files that it
        reads.

  counts:
    person_rows: row of persons|rows of persons
    files: file in all|files in all
    administrative: administrative row set apart|administrative rows set apart
    left_out: row filtered out|rows filtered out
    imputed: person with imputed age or sex|persons with imputed age or sex
    persons: person|persons
    households: household|households
    segments: segment|segments
    from_table: row in the population file|rows in the population file
    from_margins: row of margins|rows of margins
    from_projection: row of base and components|rows of base and components
    from_combined_census: census or register row|census and register rows
    above_count: person more than were counted|persons more than were counted
    below_count: person fewer than were counted|persons fewer than were counted
    population: inhabitant|inhabitants
    benchmarks: total by sex and age|totals by sex and age
    pooled: segment pooled|segments pooled
    capped: segment capped|segments capped
    localities: locality adjusted|localities adjusted
    certainty: of them a certainty unit|of them certainty units
    weighted_persons: weighted person|weighted persons
    weighted_households: private household|private households
    other_dwellings: collective or homeless
    further_totals: further total|further totals
    merged: cell of merged ages|cells of merged ages
    totals: total to meet|totals to meet
    added: person added|persons added
    removed: person taken off|persons taken off
    under_one: weight under 1|weights under 1
    at_bound: weight at a bound|weights at a bound
    weights: household weight|household weights
    lonely: stratum of one household|strata of one household
    strata: variance stratum|variance strata
    indicators: indicator|indicators
    withheld: not fit to publish
    estimates: mean or share|means and shares
    survey_domains: survey domain|survey domains
    survey_misses: outside the survey's interval
    estimators: estimator compared|estimators compared
    traits: trait tested|traits tested
    outliers: capped or outlying segment|capped or outlying segments
    summaries: summary by stage and area|summaries by stage and area
    column_labels: column label|column labels
    value_labels: value label|value labels
    passed: test passed|tests passed
    warnings: warning|warnings
    tables: table|tables
    rows: row|rows
    erroneous: erroneous record|erroneous records
    omitted: person omitted|persons omitted
    checked: census record checked|census records checked
    surveyed: surveyed person|surveyed persons
    from_survey: surveyed person|surveyed persons
    links: person found in the census|persons found in the census
    pending: pair awaits review|pairs await review
    repeated: person counted twice|persons counted twice
    to_match: record compared|records compared
