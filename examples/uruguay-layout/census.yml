# Settings for a person file laid out like Uruguay's of 2023: one flat Latin-1 CSV with coded
# answers and administrative rows. For a simulated file that they fit:
#
#     census-weights simulate DIR --layout uruguay
#
# The columns of the indicators are the simulator's own; replace them for a real file.
title: Simulated census in Uruguay's layout

inputs:
  persons:
    path: personas.csv
    encoding: latin-1
    columns:
      household_id: ID_HOGAR
      sex: PERPH02
      age: PERNA01
      source: FUENTE_EXT
      department: DEPARTAMENTO
      section_id: SECCION
      segment_id: [SECCION, SEGMENTO]
      segment_type: AREA
      dwelling_type: UNIVERSO
      mode: RELEVAMIENTO
    codes:
      sex: {1: male, 2: female}
      source: {1: enumerated, 2: administrative}
      segment_type: {1: urban, 2: rural}
      dwelling_type: {1: private, 2: collective, 3: homeless}
      mode: {1: CAPI, 2: CAWI, 3: CATI}
    missing:
      "*": [7777, 8888, 9898]
      age: [5555]
    unknown_age_or_sex: impute
  # The person file does not say which web answers were linked, so the counts come by segment.
  segments:
    path: segmentos.csv
    columns:
      department: DEPARTAMENTO
      segment_id: [SECCION, SEGMENTO]
      web_households: HOGARES_WEB
      linked_households: HOGARES_VINCULADOS

benchmarks: {source: combined_census}

indicators:
  inadequate_materials: {sql: MATERIALES = 2, label: Inadequate dwelling materials}
  overcrowded: {sql: household_size / HABITACIONES > 2, label: Over 2 persons per room}
  severely_overcrowded: {sql: household_size / HABITACIONES > 3, label: Over 3 persons per room}
  no_cooking_space: {sql: COCINA = 2, label: No adequate cooking space}
  no_heating: {sql: CALEFACCIÓN = 1, label: No heating}
  no_refrigerator: {sql: HELADERA = 2, label: No means to preserve food}
  no_water_heater: {sql: CALEFÓN = 2, label: No water heater for bathing}
  no_drinking_water: {sql: AGUA_POTABLE = 2, label: No drinking water}
  poor_sanitation: {sql: SANEAMIENTO = 1, label: No adequate sanitation}
  informal_settlement: {sql: ASENTAMIENTO = 1, label: Lives in an informal settlement}
  rural: {sql: segment_type = 'rural', label: Lives in a rural area}
domains: [department, sex, segment_type]
