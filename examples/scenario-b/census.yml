# Scenario B: a post-enumeration survey, and published totals in place of registers. Copy this file
# over a simulated census's census.yml.
title: Simulated census, scenario B

# Needs omission_rates, keyed by columns of the households.
propensity: {model: external}

benchmarks: {source: margins, age_groups: keep}
inputs:
  benchmarks: {path: demography/age_groups.csv}
  department_totals: {path: demography/department_totals.csv}

indicators:
  overcrowded: {sql: household_size / rooms > 2, label: Over 2 persons per room}
  informal_settlement: {sql: in_informal_settlement, label: Lives in an informal settlement}
domains: [department]
