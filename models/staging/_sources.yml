sources:
  - name: census_folder
    description: >
      The user's files, in any format that docs/reference/inputs.md lists. They are not tables of the
      database: `input_readings` opens them, and `input_files` has the SHA-256 of each.
    tables:
      - {name: census_yml, description: "The settings, `census.yml`."}
      - {name: persons, description: "A row per person, enumerated or administrative."}
      - name: households
        description: A row per household. Without this file, their columns are taken from `persons`.
      - {name: benchmarks, description: "The population by department, sex and age."}
      - {name: base_population, description: The population that a projection starts from.}
      - {name: department_totals, description: The population of each department.}
      - {name: demographic_components, description: "A projection's births, deaths and migration."}
      - {name: segments, description: "Counts of web, linked and absent households, by segment."}
      - {name: segment_neighbours, description: Pairs of adjacent segments.}
      - {name: segment_shapes, description: The segments' polygons.}
      - {name: locality_benchmarks, description: Independent counts of households by locality.}
      - {name: omission_rates, description: Omission rates by class of household.}
      - {name: pes, description: Published omission rates of a post-enumeration survey.}
      - {name: pes_households, description: "The survey's households, and whether each was matched."}
      - {name: pes_enumerations, description: "Census records that the survey checked."}
      - {name: pes_persons, description: "The survey's persons, and whether each was matched."}
      - name: pes_person_enumerations
        description: The census's persons in the survey's clusters, and whether each is correct.
      - {name: sex_ratios, description: "Males per 100 females by age, from demographic analysis."}
      - {name: administrative_persons, description: Persons of a register whom the census lacks.}
      - {name: pes_records, description: "The survey's persons before matching, with their names."}
      - {name: register, description: "A register's persons before matching, with their names."}
      - name: matching
        description: "What `census-weights match` wrote: the links, the decisions and the matched inputs."
      - {name: direct_estimates, description: A survey's estimates of poverty by segment.}
      - {name: controls, description: The totals of each control in `census.yml`.}
