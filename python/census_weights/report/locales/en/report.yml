# The report in English. Each file of es/ has the same keys and the same {placeholders}.
thousands: ","
decimal: "."
percent: "{value}%"
range: "{low} to {high}"
title: Weighting report
untitled: Census
released: "Released {when} UTC with census-weights {version}. Checksum of the weights:"
table: Table
figure: Figure
source: "Source:"
see: See section {n}.
checksum: checksum of the weights
cut: >-
  The first {n} of {total} rows are listed. The release has them all, in the table named next, which
  census-weights query reads.
left_out: "Of {total} rows, those too small to name are left out: {n}."
folded:
  all: Show the rows ({total})
  rest: Show the other {n} of {total} rows
and_more: "{names}; and {n} more"
what_was_found: See what was found.
is_so: "Yes"
is_not_so: "No"
missing_value: (missing)
renamed: "{ours} stands for “{theirs}”"
grains: Each table of the build has one row per key, or as many rows as were read ({n} tests).
loses_no_row: "{table} has as many rows as were read."
both_sexes: Both sexes
cell: "{area} {department}, {sex} aged {ages}"
cell_of_all_ages: "{area} {department}, {sex}"
place: "{area} {department}/{name}"
segment_mean: "{term} (segment's mean)"
some_departments: Departments with polygons
method: "Method:"
disclosure: >-
  This report holds aggregates only. It leaves out figures on fewer than {households} households or
  {persons} persons, and those of estimates that are not fit to publish. It does not replace the office's own
  disclosure control.

verdict:
  passed: The release may be published.
  attention: >-
    Do not publish yet: a methodologist must first settle or accept {n} point.|Do not publish yet: a
    methodologist must first settle or accept {n} points.
  failed: "Do not publish: the release fails verification. Do not use it."
  evidence: >-
    All {tests} blocking tests that apply passed when it was built. Checked again for this report, its
    checksums hold, every weight is within its bounds, and the weighted persons reproduce the
    benchmarks in all {cells} calibration cells.
  limitations: State its limitation, below, with the figures.|State its {n} limitations, below, with the figures.
  unchecked: "Checks of verify that could not be made: {n}."
  broken: "It has been changed or damaged since it was published. These do not hold:"

headline:
  enumerated: Persons enumerated
  added: Persons added by weighting
  removed: Persons taken off by weighting
  population: Weighted population
  omission: Net omission
  households: Private households, weighted
  household_size: Persons per private household
  note: Net omission is the persons added over the weighted population.
  collective: "Collective dwellings are counted apart: {n}, with {persons} persons."
  homeless: "Homeless persons are counted apart: {persons}."
  few_collective: Fewer than {n} collective dwellings are counted apart.
  few_homeless: Fewer than {n} records of homeless persons are counted apart.
  all_private: The inputs mark no household as collective or homeless in dwelling_type.

cells:
  sex_age: department, sex and age
  sex: department and sex
  total: department
  except: "in {n} of them, by {by}"
factors: {nonresponse: a non-response weight, locality: a factor for its locality}
ages_met:
  all: Calibration closes it, over the ages of each cell.
  some: Calibration closes it only in the departments whose cells have ages.
  none: The cells of this release have no ages, so calibration does not close it.

sections:
  attention: What needs attention
  contents: In this report
  survey: Omission against the post-enumeration survey
  stage_one: "Stage one: non-response"
  assumptions: Do the assumptions hold?
  poverty: Omission, place and poverty
  calibration: "Stage two: calibration"
  impact: What weighting changes
  estimates: Estimates and their quality
  estimators: Estimators side by side
  merged: Merged age cells
  segments: Pooled, capped and outlying segments
  localities: Localities
  checks: Tests and verification
  settings: Settings
  inputs: Inputs and checksums
  age_quality: The quality of the ages
  coverage: The population and its coverage
  matching: Matching

answer:
  other: other values
  above: over {above}
  up_to: up to {up_to}
  above_up_to: over {above} and up to {up_to}
column_reason:
  identifier: Left out as identifiers
  place: Left out as places
  paradata: Left out because they describe the fieldwork
  date: Left out as dates
  text: Left out as free text
  constant: Left out as constant
  empty: Left out as empty
  rare: Left out because no value is common
  type: Left out because they are neither numbers nor categories
  personal: Left out as personal_columns
  excluded: Left out by propensity.exclude_columns
  not_listed: Not in propensity.columns

intro:
  answers: >-
    Who was missed is learnt from the answers to {used} of the {total} columns; the table
    propensity_columns lists them all.
  missed_links: >-
    The weights allow for {rate} of the contacted web households not being linked (standard error {se}).
  method: >-
    Each household has one weight, which its members share. It is the product of {factors} and a
    calibration factor g that makes the weighted population agree with the benchmarks by {by}.
  calibration_alone: >-
    Each household has one weight, which its members share. It is the calibration factor g that makes
    the weighted population agree with the benchmarks by {by}.
  lineage: Each stage's numbers and code are in
  survey: >-
    The omission that the final weights imply lies within the survey's {confidence} interval in
    {inside} of {total} domains. If the weights were right, about {chance} would fall outside by chance.
  survey_is_independent: The survey measures omission independently of the weights.
  survey_was_used: >-
    If the non-response weights were fitted to this same survey, agreement with it is not independent
    evidence.
  within_chance: The misses are no more, and no larger, than chance explains.
  beyond_chance: "Misses that are too many or too large to be chance: {n}."
  areas: In this report, {names}.
  stage_one: >-
    Of {segments} segments, {pooled} use a pooled rate and {capped} have their weight held at the
    cap.
  omission: >-
    Stage one implies that {rate} of households were omitted. The weight variance V(w) is
    {variance}. V(w) = Σ N (1/φ − 1) / Σ N, over segments of N estimated households, each counted with
    the chance φ. It is 0 if none is missed, and the standard errors grow with its square root.
  poverty: >-
    Where omission follows living conditions, the unweighted census misstates them as well as
    undercounting the population. These figures compare segments, not households.
  calibration: >-
    Calibration moves the weights as little as possible, by the {distance} distance, until they
    reproduce the benchmarks in {cells} cells, by {by}. The benchmarks come from
    {source}.
  further: "The weights also meet the totals of further controls: {n}."
  omitted: >-
    Only the part of a weight that stands for omitted households is moved, so the gap to the totals
    goes to the households that resemble those missed.
  under_one: >-
    Households with a final weight under 1: {n} ({share}). Each counts for less than itself. That
    happens where weights start near 1, and more so where a total lies below what the census counted.
  certainty: Certainty units ({n}) keep a weight of 1 and are left out of the charts of g and of weights.
  impact: >-
    Each indicator before and after weighting, as in Table 1 of Ferreira and Goyeneche.
  impact_shares: >-
    Where the share among the omitted exceeds the enumerated share, the trait is more common among
    those the census missed.
  impact_dwellings: >-
    An indicator of households counts each collective dwelling or homeless record as one. For private
    households alone, write it as
  estimates: >-
    The {confidence} intervals account for calibration and for the estimated response rates. They
    leave out bias, and the error of any total that was given no standard error. Quality follows the
    coefficient of variation (CV), and is lower where the interval is wider than the CV implies:
  estimators: >-
    The inverse-probability estimator relies on the response model alone, and the model-based one on
    the calibration's totals alone. The doubly robust estimator needs only one of the two to be right. Under the
    linear distance it is the published estimate, unless a bound binds.
  merged: >-
    Ages with too few households, or an implausible benchmark, are calibrated together with their
    neighbours. {n} of {total} cells are merged, and hold {share} of the population.
  pools: >-
    A segment with fewer than {least} web households, or with none linked, takes the linkage rate of
    the smallest pool around it that has enough.
  localities: >-
    Before calibration, the weights of each locality are scaled toward an independent count of its
    households. Localities with such a count: {localities}. Factors held at a bound: {bounded}.
  drift: >-
    Calibration then moves them again: by the final weights the median locality is {median} from its
    target, and the furthest {largest}.
  checks: >-
    A release is published only if every blocking test passes. A warning is for the methodologist
    to judge. A test of an input or step that this census does not use is not applicable.
  settings: >-
    The settings in force, under their names in census.yml. Those that differ from the default are
    in bold. Of the options for reading inputs, only those that were given are listed.
  inputs: >-
    A SHA-256 checksum identifies a file's exact contents. The command census-weights verify
    compares these with the files at hand.
  age_quality: >-
    People who do not know their age tend to round it. Where the census is heaped on some digits and
    the benchmarks are not, calibration to single years takes weight from those people.
  missed_members: >-
    Members who were left out of counted households are made up for by moving weight from smaller
    households to larger ones, and add no household.
  survey_gave_benchmarks: >-
    The benchmarks were estimated from this survey, so agreement with it is not independent
    evidence.
  coverage_assumes: >-
    The estimate assumes that the census and the survey miss people independently of each other,
    that matching made no errors, and that the population did not change between the two but for the
    movers who were recorded. If the same people avoid both, it is too low; if links were missed,
    too high. The intervals show neither.
  coverage_is_shrunk: >-
    Departments or classes that the survey cannot support, and that borrow from the others: {n}.
  coverage_is_gross: >-
    No erroneous enumerations were measured, so every record is taken to be correct.
  coverage_is_apart: The benchmarks come from another source, so the weighted population differs.
  coverage_is_used: >-
    These estimates are the benchmarks, and every standard error includes the survey's.
  coverage: >-
    The post-enumeration survey puts the population at {population} ({confidence} interval {low} to
    {high}). The census's net undercount is {rate} ({rate_low} to {rate_high}).
  duplicates_removed: >-
    Of a person who was surely counted twice, only the record in the larger household was kept, or
    else the one with the lower keys.
  duplicates_kept: Persons who were counted twice were not removed.
  matching: >-
    Before the build, records were compared by name, date of birth and the like, none of which is in
    this release.

response:
  traits: >-
    The method of Ferreira and Goyeneche's paper gives all households of a segment the same chance of
    being counted. If so, those with a trait were reached by an enumerator, and answered on the web, as
    often as their neighbours, and both odds ratios are 1. Under 1, the trait is undercounted.
  traits_hold: No trait that was tested leaves a bias large and certain enough to matter.
  corrected: "The settings in force reduce the bias of: {names}."
  traits_matter: >-
    Households of one segment were not equally likely to be counted, which leaves a bias in the totals
    of: {names}.
  use_fitted: Set propensity.model to fitted, which allows for household size and age.
  use_columns: Set propensity.columns to all, which learns who is missed from every answer.
  add_covariates: "Add these traits to propensity.covariates: {names}."
  already_modelled: >-
    The model already allows for {names}: look for another trait that sets those households apart, or
    give their number as a control.
  adjust_omitted: If the benchmarks are right, set calibration.adjust to omitted.
  dependence: >-
    The benchmarks find {ratio} times as many persons missing as stage one does (interval {interval}).
    The ratio is 1 if stage one explains all omission and the benchmarks are right.
  reluctance: It exceeds 1 if reluctant households avoid both the web and the enumerator.
  dependence_holds: The difference is not large and certain enough to matter.
  dependence_corrected: This release gives the difference to the households that resemble the omitted.
  dependence_matters: >-
    The benchmarks find {ratio} times as many persons missing as stage one does, and calibration spreads
    the difference over all households alike.
  beyond: >-
    No check can show how the omitted differ in traits that were not tested. The release's macro
    estimate_sensitivity tells how far an estimate would move if they did.

trait: {household_size: "Households of {range}", oldest_age: "Oldest member aged {range}"}
regression:
  contact: Reached by an enumerator
  web: Answered on the web
  matched: Found in the census
  correct: Correctly enumerated
term_note:
  reference: Reference
  absent: Absent
  constant: Constant
  few_households: Too few households
  separated: Separation
  collinear: Collinear
  thin_department: Too few web households

model:
  fitted: >-
    Each household has its own chance of being enumerated, from two logistic regressions in each
    department: of being reached by an enumerator, and of answering on the web. Both use its traits and
    an effect of its segment. The inverse of that chance is the non-response weight.
  survey: >-
    Each household has its own chance of being enumerated, from a logistic regression on the
    post-enumeration survey's households. Its inverse, times the chance that the enumeration is correct
    where that was surveyed, is the non-response weight.
  dual_system: >-
    A segment's chance of being enumerated is estimated from the share of its web households that an
    enumerator also reached (dual-system model). Its inverse is the non-response weight.
  linkage_rate: >-
    A segment's chance of being enumerated is taken to be the share of its web households that an
    enumerator also reached. Its inverse is the non-response weight.
  none: >-
    This census has no response model: every non-response weight is 1, so omission that the
    calibration totals do not explain stays uncorrected.
  external: The non-response weights come from omission rates measured outside the census.
  hot_deck: Each absent household is represented by a donor drawn at random (hot-deck).
  localized_hot_deck: >-
    Each absent household is represented by a nearby donor that was itself hard to reach (localized
    hot-deck).
distance: {linear: linear, raking: raking, logit: logit}
benchmarks:
  table: a population table
  combined_census: the census combined with administrative records
  projection: a cohort-component projection
  margins: department totals fitted to a national table by sex and age
  survey: the post-enumeration survey

figures:
  survey:
    title: Omission of {unit} by domain, against the survey
    note: >-
      The bar is the survey's {confidence} interval and the tick its estimate. Each mark is
      1 − enumerated / estimated {unit}. Up to 8 domains of 30 values are drawn.
  segment_omission:
    title: Omission of households in the segments of each department
    note: >-
      Boxes span the middle half of the segments, and lines the 5th to the 95th percentile. Up to 40
      departments of five or more segments are drawn, the highest median first.
  coefficients:
    title: How a household's traits change its odds
    note: >-
      Odds ratios with their {confidence} intervals, per unit of a number or against the reference
      category (hollow). {which}
  traits:
    title: Traits and the chance of being counted
    note: >-
      Mantel–Haenszel odds ratios, that of being reached with its {confidence} interval, and the
      relative bias that they imply for the trait's total. Traits in bold gave a warning.
  maps:
    title: Maps by segment
    note: >-
      Grey segments have no figure or fewer than {households} households. The darkest colour starts
      at the 98th percentile.
  poverty:
    title: Segment omission against poverty
    note: Each point is a segment.
  ages:
    title: Population by age and source
    note: >-
      The lower panels give each source's relative gap to the benchmark, by five years of age.
      {closed} The open-ended oldest group and very small counts are not drawn.
  g_factors:
    title: Calibration factors
    note: >-
      At g = 1 calibration leaves a weight as it was. Bars are 0.01 wide; those of fewer than
      {households} households are not drawn.
  g_by_age:
    title: Calibration factors by age of the household's members
    note: Boxes span the middle half of the persons, and lines the 5th to the 95th percentile.
  density:
    title: Stage-one weights against final weights
    note: >-
      Distance from the line is the work of the locality factor and of calibration. Squares of fewer
      than {households} households are not drawn.
  domain:
    title: "Estimates by domain: {domain}"
    note: >-
      Means or shares with their {confidence} intervals, for the first 12 indicators; each panel has its
      own scale. An empty row is an estimate that is withheld.
  estimators:
    title: Each estimator's distance from the published estimate
    note: The bar is the {confidence} interval of the published national estimate.
  age_quality:
    title: Last digits of the ages, and the sex ratio by age
    note: >-
      Without heaping each digit has 10% of Myers' blended population. The ratios are by five years
      of age.
  coverage_parts:
    title: What the net undercount is made of
    note: >-
      The net undercount, with its {confidence} interval, is the omitted less the erroneous. Up to
      40 departments are drawn, the highest first.
  coverage_by_age:
    title: Net undercount by sex and age
    note: The lines are {confidence} intervals. Below 0, more were counted than there are.

axis:
  persons_omitted: Persons omitted
  omission: Households omitted
  segment_omission: Households omitted in the segment
  odds_ratio: Odds ratio within segments
  bias: Bias of the total
  age: Age
  persons_per_year: Persons per year of age
  against_benchmark: Gap to the benchmark
  g_factor: Calibration factor g
  stage_one_weight: Stage-one (non-response) weight
  final_weight: Final weight
  from_published: Relative difference from the published estimate
  last_digit: Last digit of the age
  share_of_population: Share of the population

series:
  survey: Post-enumeration survey
  stage_one: Stage one
  final: Final weights
  administrative: Administrative records
  overall: All households of the area
  line: "Least squares: slope {slope}, correlation {correlation}"
  enumerated: Enumerated
  adjusted: After stage one
  benchmark: Benchmark
  combined: Enumerated and administrative
  implied: Under the paper's method
  remaining: In this release
  unchanged: Weight unchanged
  published_interval: Published interval
  within: Of them, in counted households

tables:
  marks: The answers that most mark the missed
  survey: Omission of {unit} by domain
  segment_omission: Omission of households by department
  pulled: Groups that calibration takes well below their count
  rounding: Departments where the integer weights miss a total
  weak: Indicators and domains with estimates not fit to publish
  domain: "Estimates by domain: {domain}"
  pooled: Segments that use a pooled rate
  capped: Capped segments, the highest mean weight first
  covariates: Segment omission against each covariate
  coefficients: Coefficients of the response model
  traits: Traits tested, those that gave a warning first
  poverty_model: The Fay–Herriot model of poverty
  stages: Household weights at each stage
  departments: Calibration by department
  controls: The totals of each control, and how far the weights are from them
  control_groups: Totals of the further controls, the furthest before calibration first
  impact: Shares before and after weighting
  impact_means: Means before and after weighting
  national: National estimates
  bands: Number of means and shares in each quality band
  estimators: National means and shares under each estimator
  merged: Merged cells, the largest first
  pools: Where the segments' linkage rates come from
  outliers: Other outlying segments, the highest mean weight first
  localities: Localities against their targets, the bounded and the furthest first
  tests: The dbt tests of this build
  verify: Verification of the release when this report was written
  inputs: Input files and their SHA-256 checksums
  age_indices: Indices of the quality of ages, for the country
  coverage: Coverage of the census
  matching: Each list against the census

notes:
  beyond_answers: These effects are what is left after those of the answers.
  marks: >-
    At most one answer of each column, among those of 2% of the households or more. In a large census
    the households are those of a sample, and for a question to persons each counts by the share of its
    members. The odds ratios hold all other answers equal, and compare with the column's reference.
  small: A row of fewer than {n} households is listed without its figures.
  withheld: A dash is a figure that is withheld, because it is not fit to publish or counts too few.
  weak: Each is marked in the table of its domain, unless its domain value is too small to name.
  pulled: The persons enumerated and calibrated are those outside certainty units.
  segment_omission: The percentiles are of segments. Departments of fewer than five segments are left out.
  covariates: One least-squares line per covariate. The p-values take segments as independent.
  stages: "{n} households. The Kish effect is n Σw² / (Σw)², which is 1 for equal weights."
  impact: >-
    The last column is the difference divided by the persons or households with a value that
    weighting adds.
    A dash is a figure that is withheld or undefined.
  impact_means: >-
    The last column is the difference of the totals, divided by the persons or households with a value
    that weighting adds. A dash is a figure that is withheld or undefined.
  controls: >-
    A gap is the sum of the absolute differences from the totals, over the sum of the totals. A total
    that ends inside its tolerance is not binding. A total's standard error is
    carried into those of the estimates.
  control_groups: >-
    The last column is what the integer weights give, less what the weights give. Totals to which
    fewer than {households} households contribute are left out.
  national: The design error ignores calibration and the estimated rates, and is given for comparison.
  coefficients: Coefficients are in log-odds.
  largest_departments: Up to three departments are drawn, the largest first.
  largest_department: >-
    They are those of the largest department ({area} {name}), and are shrunk toward 0 where the data
    show no effect.
  traits: A trait that does not vary within segments cannot be tested, and is left out.
  bands: Every domain has its table below, and up to six of at most 40 values are drawn too.
  outliers: >-
    An outlying segment's mean weight is over three interquartile ranges beyond the quartiles of its
    department.
  tests: Each row says what holds if the test passes.
  age_indices: >-
    Whipple's index is 100 without heaping on 0 and 5, and the UN calls data rough from 125. Myers'
    is 0 without any heaping. The UN's accuracy index is under 20 for accurate data, but chance
    alone raises it in a small population.
  coverage: >-
    Population = enumerated − erroneous + omitted. The standard error is the population's, and the
    interval the net undercount's. The release also crosses department, sex and age.
  matching: >-
    A record of the census is linked if it repeats another. Precision and recall come from the
    clerks' decisions on a random sample of the sure pairs; a dash means that there are none yet.

columns:
  answer: Answer
  administrative_omission: By administrative records
  certainty_members: In certainty units
  largest_miss: Largest miss
  missed_cells: Cells missed
  omission_rate: Omission
  stage_one_omission: By stage one
  survey: Survey
  total_miss: Miss of the total
  weight_variance: V(w)
  acceptable: Acceptable
  adjusted: After stage one
  adjusted_gap: Gap before calibration
  ages: Ages
  at_bound: At a bound
  benchmark: Benchmark
  calibrated: Calibrated
  calibrated_gap: Gap of the weights
  capped: Capped
  claim: What is checked
  contact: Contact
  contact_odds: Odds ratio of contact
  control: Control
  control_total: Total to meet
  correct: Correct
  correlation: Correlation
  covariate: Covariate
  cv: CV (%)
  difference: Difference
  do_not_publish: Do not publish
  domain: Domain
  doubly_robust: Doubly robust
  enumerated: Enumerated
  enumerated_count: Enumerated count
  enumerated_mean: Enumerated mean
  enumerated_share: Enumerated share
  enumerated_total: Enumerated total
  estimate: Estimate
  estimates: Estimates
  excellent: Excellent
  file: File
  final: By the final weights
  gap: Gap
  good: Good
  group_label: Group
  hot_deck: Hot-deck
  households: Households
  implied_bias: Bias of the paper's method
  input: Input
  interval: Interval
  inverse_probability: Inverse probability
  is_bounded: At a bound
  iterations: Iterations
  kish_deff: Kish effect
  label: Indicator
  linkage_rate: Linkage rate
  linked_households: Linked
  locality_factor: Factor applied
  localized_hot_deck: Localized hot-deck
  matched: Matched
  mean: Mean
  mean_linkage_rate: Mean linkage rate
  mean_weight: Mean weight
  median: Median
  merged_share: In merged cells
  model_based: Model-based
  note: Note
  odds_ratio: Odds ratio
  omission: Net omission
  omitted_mean: Mean among the omitted
  omitted_share: Share among the omitted
  p01: P1
  p25: P25
  p75: P75
  p99: P99
  p_value: p-value
  persons: Persons enumerated
  pool_level: Pool
  propensity: Propensity
  published: Published
  quality: Quality
  reason: Reason
  remaining_bias: Bias in this release
  result: Result
  rounded_gap: Gap of the integer weights
  rounding_miss: Rounding miss
  rows: Rows
  sd: SD
  se: Standard error
  se_design: Design error
  segments: Segments
  severity: Kind
  sex: Sex
  share: Share
  slack: Not binding
  slope: Slope
  stage: Stage
  sum: Sum
  target: Target
  term: Term
  tolerance: Tolerance
  total: Total
  totals: Totals
  trait: Trait
  unbounded_factor: Factor needed
  under_one: Weights under 1
  unit: Unit
  unweighted: Unweighted
  use_with_caution: Use with caution
  very_good: Very good
  web: Web answer
  web_households: Web households
  web_odds_ratio: Odds ratio of a web answer
  weighted_count: Weighted count
  weighted_mean: Weighted mean
  weighted_share: Weighted share
  weighted_total: Weighted total
  with_se: With a standard error
  un_accuracy: UN accuracy index
  sex_ratio: Men per 100 women
  myers: Myers
  whipple: Whipple
  source: Source
  net_undercount: Net undercount
  population: Population
  omitted_within_households: In counted households
  omitted: Omitted
  duplicates: Of them duplicates
  erroneous: Erroneous
  population_bias: Effect on the population
  recall: Recall
  precision: Precision
  decided: Decided by a clerk
  pending: Awaiting review
  removed: Removed
  linked: Linked
  records: Records
  list: List

quality:
  withheld: Withheld
  excellent: Excellent
  very_good: Very good
  good: Good
  acceptable: Acceptable
  use_with_caution: Use with caution
  do_not_publish: Do not publish
band:
  below: under {limit}%
  from: from {limit}%
status:
  unchecked: Not checked
  pass: Passed
  warn: Warning
  fail: Failed
  not_applicable: Not applicable
  not_run: Not recorded
severity: {error: Blocking, warn: Advisory}
stage: {nonresponse: Non-response, locality: Locality, calibrated: Calibrated, integer: Integer}
reason: {capped: Capped, high: High, low: Low}
control: {benchmarks: Population benchmarks, missed_members: Households by size}
unit: {person: Persons, household: Households}
value: {all: Whole country, male: Men, female: Women}
pool:
  segment: Own segment
  ring: Neighbours, to ring {rings}
  section: Section
  segment_type: Segment type
  department: Department
domain:
  all: Whole country
  department: Department
  sex: Sex
  age: Age
  age_group: Age group
  segment_id: Segment
  segment_type: Segment type
  section_id: Section
  locality_id: Locality
  dwelling_type: Dwelling type
  socioeconomic_stratum: Socioeconomic stratum
  household_size: Household size
covariate:
  "(answers: contact)": Score of the answers, for contact
  "(answers: web)": Score of the answers, for the web
  fay_herriot: Poverty (Fay–Herriot estimate)
  poverty_rate: Poverty rate
  (household size): Household size
  (oldest age): Age of the oldest member
  (segment type): Segment type
  (intercept): Intercept
  (area variance): Variance of the area effects
digests:
  weights: Weights (SHA-256)
  database: Database (SHA-256)
  code: Code (SHA-256)
  versions: Software

verify:
  variance_parts: The stored parts of the variance follow from the weights and the settings.
  stored_macros: On trial questions, the stored macros give the figures that the weighted tables give.
  model_errors: The errors of the omission rates or of the fitted coefficients follow from the inputs.
  database_checksum: The database has the checksum that the manifest records.
  weights_checksum: The weights have the checksum that the manifest records.
  row_counts: Every table has the rows that the manifest records.
  recorded_build: The database records no failed test, and the same inputs as the manifest.
  lineage_checksum: The record of the SQL that ran has the checksum that the manifest records.
  controls: The weights reproduce every control total, within its tolerance.
  estimates: The published estimates and their errors follow from the weighted tables.
  one_weight: Each household and its members have the same weight in every table.
  benchmarks: The weighted persons reproduce every cell, every department and the country.
  bounds: Every weight is the product of its factors, and within its bounds.
  certainty_units: Certainty units have a weight of exactly 1.
  inputs: The input files are those that the release was built from.
age_source:
  enumerated: Enumerated
  benchmarks: Benchmarks
  weighted: Weighted
matched_list:
  survey: Survey
  register: Register
  census: The census itself
