# Settings of this census. Every key is optional; the values shown are the defaults.
# Remove the `# ` to change one. `null` switches a pair of bounds off.

# title: My census

# Each input is read from <name>.csv, <name>.parquet or the like in this folder:
#   persons     household_id, sex, age, and any other columns
#   households  household_id, department, segment_id, mode, linked, and any other columns
#   benchmarks  department, sex, age, population
# Say so here if yours are elsewhere or have other column names:
# inputs:
#   persons:
#     path: personas/*/*.parquet
#     columns:
#       household_id: [ZONE, DWELLING, HOUSEHOLD]   # a composite key
#       age: P09
#       segment_type: {sql: "case when AREA = 1 then 'urban' else 'rural' end"}
#     codes:
#       sex: {1: male, 2: female}
#     missing: {age: [999], SCHOOL: [98, 99]}
#   households: {path: census.dat, dictionary: census.dcf, record: HOUSING}   # CSPro or IPUMS
#   benchmarks:
#     path: totals.csv
#     where: Region in (11, 12)
#     scale: 1000            # for figures in thousands
#     header_rows: 2
#     unknown_age: spread    # or drop

# For `census-weights match`, which links pes_records and register to the persons by any of
# given_name, surname, birth_date, address, phone and id_number. Map those under `columns`.
# matching:
#   remove_duplicates: false   # true leaves the records that surely repeat another out of a build
#   checked_pairs: null        # sure links for the clerks to check; by default 0.5%, up to 300

# benchmarks:
#   source: table              # or survey, combined_census, projection, margins
#   age_classes: [0, 5, 15, 25, 35, 45, 55, 65]   # of the coverage that `pes_persons` measures
#   covariates:                # further terms of that coverage; by default none
#     rural: {sql: "segment_type = 'rural'"}

# certainty_min_residents: 50  # collective dwellings this large keep weight 1

# The model of who was missed. Choose by what you have:
#   dual_system  `mode` and `linked`, or their counts by segment: one rate for each segment.
#   fitted       `mode` and `linked` for every household. Recommended wherever you have them, with
#                `columns: all` and `calibration.adjust: omitted`: it learns who is missed from the
#                whole questionnaire.
#   survey       No web linkage, but a post-enumeration survey matched to the census household by
#                household (`pes_households`, and `pes_enumerations` for overcounts).
#   external     Only published omission rates by class (`omission_rates`).
#   none         None of these. It corrects age and sex alone.
# propensity:
#   model: dual_system         # also linkage_rate, hot_deck, localized_hot_deck
#   min_web_households: 30     # a linkage rate needs this many; smaller segments are pooled
#   max_rings: 3               # rings of neighbours to pool over
#   weight_cap: 2.5
#   columns: []                # for fitted: all, or a list. Their answers need no preparation
#   exclude_columns: []
#   sample_households: 200000  # on which the answers are examined
#   missed_links: {rate: 0, se: 0}   # the share of contacted web households that were not linked
#   covariates:                # for fitted and survey; by default none. Text is a category
#     immigrant: {sql: is_immigrant, summary: max}   # of the members: mean, max, min or sum
#     tenure: {unit: household, sql: tenure}

# locality:
#   factor_bounds: [0.8, 1.25]
#   growth_bounds: [0.7, 2.0]  # of a locality's target, against the previous census

# calibration:
#   distance: linear           # or raking, logit
#   adjust: all                # or omitted, which moves only the part of a weight above 1
#   missed_members: null       # survey, or a share such as 0.02: left out of counted households
#   age_width: 1               # 5 for cells of five years
#   g_bounds: [0.3, 3]
#   weight_bounds: [0.1, 6]
#   min_cell_households: 10    # thinner ages are merged
#   cell_ratio_bounds: [0.5, 2]
#   max_joint_totals: 3000
#   by_department:             # by default none. `cells` is sex_age, sex or total
#     "12": {cells: total, g_bounds: [0.1, 5]}

# Totals to meet beside the benchmarks, by default none. `totals` has the `by` columns and `total`.
# controls:
#   meters: {unit: household, by: [department], totals: meters.csv, tolerance: 0.02}
#   wages: {sql: wage, totals: {path: tax.xlsx, columns: {total: Amount}}}

# variance:
#   confidence: 0.95
#   lonely_segment: adjust     # or grand_mean, certainty, fail
#   min_households: 3          # a figure that fewer contribute to is do_not_publish

# rounding:
#   seed: 1

# hot_deck:
#   seed: 1
#   max_uses: 2                # times that one household may donate

# diagnosis:
#   poverty_covariate: poverty_rate
#   compare_estimators: true

# warnings:
#   merged_share: 0.02
#   kish_deff: 1.5
#   below_count_share: 0.1
#   unexplained_share: 0.15
#   omitted_share: 0.35

# Estimates to publish, by default none. A null value is left out of numerator and denominator.
# indicators:
#   overcrowded: {unit: person, sql: "household_size / rooms > 2", label: Overcrowding}
#   no_heating: {unit: household, sql: "heating = 'none'"}
# domains: [department, sex]   # each on its own, beside the whole country

# Columns that are read, but kept out of the release, exports and reports. By default none.
# personal_columns: [NAME, PHONE]

# Names for columns and codes, over those of the files.
# labels:
#   department: {label: Region, values: {"11": Aysén}}
#   section: {values_from: NOM_COMUNA}

# Tables that `census-weights tables` protects for publication, by default none.
# tables:
#   tenure_by_department: {unit: household, rows: [department], columns: tenure, percent: row}
# disclosure: {exact: []}      # as in [department, sex]: figures by these alone get no noise

# memory_limit: null           # as in 4GB; DuckDB spills to disk beyond it. By default, fits the census
# threads: null                # all cores
