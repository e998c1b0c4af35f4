models:
  - name: stg_households
    description: >
      One row per household with an enumerated member, in key order.
    columns:
      - name: household_key
        description: "The household's number: dense from 1, by department, segment and identifier."
      - {name: household_id, description: The household's identifier.}
      - {name: department, description: The department's code.}
      - {name: segment_id, description: The segment's code within its department.}
      - {name: section_id, description: "The section's code, if given."}
      - {name: segment_type, description: "The kind of segment, such as urban or rural, if given."}
      - {name: locality_id, description: "The locality's code, if given."}
      - {name: dwelling_type, description: "`private` (the default), `collective` or `homeless`."}
      - name: is_certainty
        description: "The input's own flag, false by default. See the macro `is_certainty_unit`."
      - {name: mode, description: "`CAWI`, `CAPI`, `CATI` or null."}
      - {name: linked, description: Whether an enumerator's visit was linked to the web answer.}
      - {name: visits, description: How many visits the household took.}
      - {name: household_size, description: Enumerated members.}

  - name: stg_persons
    description: >
      One row per enumerated person, with only what calibration needs.
    columns:
      - name: household_key
        description: "The household's number: dense from 1, by department, segment and identifier."
      - {name: sex, description: "`male` or `female`."}
      - {name: age, description: Completed years.}

  - name: stg_administrative_counts
    description: >
      Persons known only from registers. One row per department, sex and age.
    columns:
      - {name: department, description: The department's code.}
      - {name: sex, description: "`male` or `female`."}
      - {name: age, description: Completed years.}
      - {name: persons, description: Administrative rows.}

  - name: stg_household_records
    description: >
      One row per household, with the standard columns that its file has and then its further
      columns. It shares only `household_id` with `stg_person_records`.
    columns:
      - {name: household_id, description: The household's identifier.}
      - {name: department, description: The department's code.}
      - {name: segment_id, description: The segment's code within its department.}

  - name: stg_person_records
    description: >
      One row per enumerated person, with the standard columns that its file has and then its
      further columns. Under `unknown_age_or_sex: impute` it also has `sex_is_imputed` and
      `age_is_imputed`.
    columns:
      - {name: household_id, description: The household's identifier.}
      - {name: sex, description: "`male` or `female`."}
      - {name: age, description: Completed years.}

  - name: stg_segments
    description: >
      One row per row of `segments`: its counts, then its further columns.
    columns:
      - {name: department, description: The department's code.}
      - {name: segment_id, description: The segment's code within its department.}
      - {name: web_households, description: Households that answered on the web; null if not given.}
      - name: linked_households
        description: Those of them that a visit was linked to; null if not given.
      - name: absent_households
        description: Households whose residents were absent; null if not given.

  - name: stg_segment_neighbours
    description: >
      One row per ordered pair of adjacent segments, both ways, from the list of neighbours and from
      the polygons.
    columns:
      - {name: department, description: The department's code.}
      - {name: segment_id, description: The segment's code within its department.}
      - {name: neighbour_id, description: The adjacent segment of the same department.}

  - name: stg_segment_shapes
    description: >
      One row per polygon feature of a segment.
    columns:
      - {name: department, description: The department's code.}
      - {name: segment_id, description: The segment's code within its department.}
      - {name: geometry, description: The geometry as GeoJSON text.}

  - name: stg_locality_benchmarks
    description: >
      One row per locality with an independent count of households.
    columns:
      - {name: department, description: The department's code.}
      - {name: locality_id, description: The locality's code.}
      - {name: households, description: The independent count.}
      - name: previous_census_households
        description: "Households at the previous census, if given."

  - name: stg_household_omission
    description: >
      Under `propensity.model: external`, one row per household that is not a certainty unit, with
      the rate of its class. Otherwise empty.
    columns:
      - name: household_key
        description: "The household's number: dense from 1, by department, segment and identifier."
      - name: omission_class
        description: "The matching row of `omission_rates`, dense from 1 in key order."
      - {name: omission_rate, description: The share that the census missed.}
      - {name: se, description: The standard error of the rate.}

  - name: stg_benchmarks
    description: >
      The benchmark table made long, without totals and subtotals. One row per department, sex and
      age or age group.
    columns:
      - {name: department, description: The department's code; null for a national table.}
      - {name: sex, description: "`male` or `female`."}
      - {name: age_from, description: The first age of the row.}
      - {name: age_to, description: The last age of the row; null when it is written as open.}
      - {name: population, description: Persons.}

  - name: stg_base_population
    description: >
      The start of a projection, shaped as `stg_benchmarks`. One row per department, sex and age or
      age group.
    columns:
      - {name: department, description: The department's code; null for a national table.}
      - {name: sex, description: "`male` or `female`."}
      - {name: age_from, description: The first age of the row.}
      - {name: age_to, description: The last age of the row; null when it is written as open.}
      - {name: population, description: Persons.}

  - name: stg_department_totals
    description: >
      One row per department, without the printed total.
    columns:
      - {name: department, description: The department's code.}
      - {name: population, description: Persons.}

  - name: stg_demographic_components
    description: >
      One row per department, sex, year and age.
    columns:
      - {name: department, description: The department's code; null for a national table.}
      - {name: sex, description: "`male` or `female`."}
      - {name: year, description: The year of the events.}
      - {name: age, description: Age at the end of that year; null for births.}
      - {name: births, description: Births; 0 if not given.}
      - {name: deaths, description: Deaths; 0 if not given.}
      - {name: net_migration, description: Arrivals less departures; 0 if not given.}

  - name: stg_pes
    description: >
      The post-enumeration survey. One row per domain and value.
    columns:
      - {name: domain, description: "A column of persons or households, `age_group` or `all`."}
      - {name: domain_value, description: "Its value as text; an age group reads `25-34` or `65+`."}
      - {name: omission_rate, description: The share that the census missed.}
      - {name: se, description: The standard error of the rate.}

  - name: stg_direct_estimates
    description: >
      A survey's estimates. One row per segment that has one.
    columns:
      - {name: department, description: The department's code.}
      - {name: segment_id, description: The segment's code within its department.}
      - {name: estimate, description: The direct estimate.}
      - {name: variance, description: Its sampling variance.}
