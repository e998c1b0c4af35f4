# Scenario A: no registers and no survey. Copy this file over a simulated census's census.yml.
title: Simulated census, scenario A

# Needs segments.absent_households and households.visits; without visits, choose hot_deck.
propensity: {model: localized_hot_deck}
hot_deck: {max_uses: 2}

benchmarks: {source: projection}
inputs:
  base_population: {path: demography/base_population.parquet}
  demographic_components: {path: demography/demographic_components.parquet}

indicators:
  overcrowded: {sql: household_size / rooms > 2, label: Over 2 persons per room}
  informal_settlement: {sql: in_informal_settlement, label: Lives in an informal settlement}
domains: [department]
