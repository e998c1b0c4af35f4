# Scenario C: web linkage, and registers that add the omitted to the person file. Copy this file
# over a simulated census's census.yml.
title: Simulated census, scenario C

# Needs households.mode and households.linked.
propensity: {model: dual_system}

# Needs persons.source, with a department on each administrative row.
benchmarks: {source: combined_census}

indicators:
  overcrowded: {sql: household_size / rooms > 2, label: Over 2 persons per room}
  informal_settlement: {sql: in_informal_settlement, label: Lives in an informal settlement}
domains: [department]
