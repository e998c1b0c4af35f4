title: Simulated census
indicators:
  inadequate_materials: {unit: person, sql: materials = 'inadequate', label: Inadequate dwelling materials}
  overcrowded: {unit: person, sql: household_size / rooms > 2, label: Over 2 persons per room}
  severely_overcrowded: {unit: person, sql: household_size / rooms > 3, label: Over 3 persons per room}
  no_cooking_space: {unit: person, sql: not has_kitchen, label: No adequate cooking space}
  no_heating: {unit: person, sql: heating = 'none', label: No heating}
  no_refrigerator: {unit: person, sql: not has_refrigerator, label: No means to preserve food}
  no_water_heater: {unit: person, sql: not has_water_heater, label: No water heater for bathing}
  no_drinking_water: {unit: person, sql: not has_drinking_water, label: No drinking water}
  poor_sanitation: {unit: person, sql: sanitation = 'none', label: No adequate sanitation}
  informal_settlement: {unit: person, sql: in_informal_settlement, label: Lives in an informal settlement}
  rural: {unit: person, sql: segment_type = 'rural', label: Lives in a rural area}
domains: [department, sex, segment_type]
