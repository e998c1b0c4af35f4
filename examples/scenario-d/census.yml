# Scenario D: web linkage, with a propensity for each household. Copy this file over a simulated
# census's census.yml, or try it beside the example's release:
#   census-weights build examples/simulated --trial d --vars "$(cat examples/scenario-d/census.yml)"
title: Simulated census, scenario D

# Needs households.mode and households.linked. Household size, the oldest member's age and the
# segment's type are always in the model.
propensity:
  model: fitted
  covariates:
    inadequate_materials: {unit: household, sql: materials = 'inadequate'}
    overcrowded: {unit: household, sql: household_size / rooms > 2}
    no_refrigerator: {unit: household, sql: not has_refrigerator}
    little_schooled: {sql: age >= 25 and years_of_schooling < 6, summary: max}

# The gap to the benchmarks goes to the households that resemble the missed.
calibration: {adjust: omitted}

indicators:
  overcrowded: {sql: household_size / rooms > 2, label: Over 2 persons per room}
  informal_settlement: {sql: in_informal_settlement, label: Lives in an informal settlement}
domains: [department]
