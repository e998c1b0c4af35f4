# Scenario E: nothing but a census and its post-enumeration survey.
title: Simulated census, scenario E

# Needs pes_persons. pes_person_enumerations adds those who were counted in error.
benchmarks:
  source: survey
  covariates:
    rural: {sql: segment_type = 'rural'}

# Needs pes_households. Without that, write `model: none`.
propensity:
  model: survey
  covariates:
    segment_type: {unit: household, sql: segment_type}

calibration:
  adjust: omitted
  age_width: 5
  missed_members: survey   # Needs pes_persons.household_matched.

indicators:
  overcrowded: {sql: household_size / rooms > 2, label: Over 2 persons per room}
  lives_alone: {unit: household, sql: household_size = 1, label: Households of one person}
domains: [department]
