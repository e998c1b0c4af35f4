# Settings of this census. Every key is optional; the values shown are the defaults.
# Remove the `#` to change one. `null` switches a pair of bounds off.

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
#   benchmarks: {path: totals.csv, where: "Region in (11, 12)"}

# benchmarks:
#   source: table              # or combined_census, projection, margins

# certainty_min_residents: 50  # collective dwellings this large keep weight 1

# propensity:
#   model: dual_system         # or linkage_rate, external, none, hot_deck, localized_hot_deck
#   min_web_households: 30     # a linkage rate needs this many; smaller segments are pooled
#   max_rings: 3               # rings of neighbours to pool over
#   weight_cap: 2.5

# locality:
#   factor_bounds: [0.8, 1.25]
#   growth_bounds: [0.7, 2.0]  # of a locality's target, against the previous census

# calibration:
#   distance: linear           # or raking, logit
#   g_bounds: [0.3, 3]
#   weight_bounds: [0.1, 6]
#   min_cell_households: 10    # thinner ages are merged
#   cell_ratio_bounds: [0.5, 2]

# variance:
#   confidence: 0.95
#   lonely_segment: adjust     # or certainty, fail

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

# Estimates to publish, by default none. A null value is left out of numerator and denominator.
# indicators:
#   overcrowded: {unit: person, sql: "household_size / rooms > 2", label: Overcrowding}
#   no_heating: {unit: household, sql: "heating = 'none'"}
# domains: [department, sex]   # each on its own, beside the whole country

# memory_limit: null           # as in 4GB; DuckDB spills to disk beyond it. By default, fits the census
# threads: null                # all cores
