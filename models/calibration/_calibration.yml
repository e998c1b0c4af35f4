models:
  - name: age_totals
    description: >
      One row per benchmark (department, sex and age), with what was enumerated there.
    columns:
      - {name: department, description: The department.}
      - {name: sex, description: "`male` or `female`."}
      - {name: age_from, description: The youngest age.}
      - {name: age_to, description: The oldest age; null if open-ended.}
      - name: benchmark
        description: The population that must be reproduced, certainty units included.
      - {name: enumerated, description: Enumerated persons.}
      - {name: certainty_members, description: Persons in certainty units.}
      - {name: households, description: "Households with a member there, without certainty units."}
      - {name: start_total, description: Σ a x over the households that are not certainty units.}

  - name: calibration_targets
    description: >
      One row per calibration cell. From the oldest age down, a group of ages closes once its
      household counts sum to `min_cell_households` and its remaining benchmark is positive and,
      over Σ a x, within `cell_ratio_bounds`. Ages left over join the last closed group.
    columns:
      - name: cell_key
        description: The cell's number, from 1 in the order of department, sex and age.
      - {name: department, description: The department.}
      - {name: sex, description: "`male` or `female`."}
      - {name: age_from, description: The youngest age.}
      - {name: age_to, description: The oldest age; null if open-ended.}
      - {name: benchmark_rows, description: How many benchmarks the cell merges.}
      - name: benchmark
        description: The population that must be reproduced, certainty units included.
      - {name: enumerated, description: Enumerated persons.}
      - {name: certainty_members, description: Persons in certainty units.}
      - {name: start_total, description: Σ a x over the households that are not certainty units.}
      - {name: label, description: The cell's name in messages.}
      - {name: target, description: The benchmark less the members of certainty units.}

  - name: household_controls
    description: >
      One row per household and cell in which it has members: the matrix x in long, sparse form.
      Certainty units have no rows.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - name: household_key
        data_type: integer
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - name: cell_key
        data_type: integer
        description: The cell's number, from 1 in the order of department, sex and age.
      - {name: members, data_type: integer, description: Its members in the cell.}

  - name: calibration_solution
    description: >
      Minimises Σ n a G(g) subject to Σ a g x = targets and the bounds, one department at a time.
      One row per calibrated household, and one per department (with a null `household_key`) that
      reports on the solve.
    columns:
      - {name: department, description: The department.}
      - name: household_key
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - {name: g_factor, description: "g, the calibration factor."}
      - {name: weight, description: The final weight w = d × locality factor × g.}
      - {name: at_bound, description: "−1 at a lower bound, 1 at an upper one, otherwise 0."}
      - {name: households, description: Calibrated households of the department.}
      - {name: cells, description: Calibration cells.}
      - name: independent_cells
        description: The rank of the controls; below `cells` when some are redundant.
      - {name: iterations, description: Iterations of the solver.}
      - name: max_relative_gap
        description: The largest relative miss of a target, as the solver reports it.
      - {name: at_lower_bound, description: Households held at a lower bound.}
      - {name: at_upper_bound, description: Households held at an upper bound.}
      - {name: problem, description: "Why the department has no solution, or null."}

  - name: calibration_convergence
    description: >
      One row per department: how the solver fared.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - {name: department, data_type: varchar, description: The department.}
      - {name: households, data_type: integer, description: Calibrated households.}
      - {name: cells, data_type: integer, description: Calibration cells.}
      - name: independent_cells
        data_type: integer
        description: The rank of the controls; below `cells` when some are redundant.
      - {name: iterations, data_type: integer, description: Iterations of the solver.}
      - name: max_relative_gap
        data_type: double
        description: The largest relative miss of a target, as the solver reports it.
      - {name: at_lower_bound, data_type: integer, description: Households held at a lower bound.}
      - {name: at_upper_bound, data_type: integer, description: Households held at an upper bound.}
      - {name: converged, data_type: boolean, description: Whether every target was met.}

  - name: integer_weights
    description: >
      One row per calibrated household: a seeded random rounding of its weight, repaired so that
      each cell meets its target (rounded by largest remainder within the department).
    columns:
      - name: household_key
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - name: integer_weight
        description: The floor or the ceiling of `weight`, drawn so that the cell totals hold.

  - name: household_weights
    description: >
      One row per household, with each factor of its weight: w = d × locality factor × g.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - {name: household_id, data_type: varchar, description: The household's identifier.}
      - {name: department, data_type: varchar, description: The department.}
      - name: segment_id
        data_type: varchar
        description: The segment's code, unique within its department.
      - {name: locality_id, data_type: varchar, description: "The locality, where given."}
      - name: household_key
        data_type: integer
        description: >
          The household's number, from 1 in the order of department, segment and identifier.
      - name: stratum
        data_type: integer
        description: >
          The variance stratum: a segment, split by omission class, with its certainty units apart.
      - {name: household_size, data_type: integer, description: Enumerated members.}
      - name: is_certainty
        data_type: boolean
        description: Whether it is a certainty unit, which keeps weight 1.
      - name: propensity
        data_type: double
        description: φ, the estimated chance of being enumerated, before the cap.
      - {name: nonresponse_weight, data_type: double, description: "d = min(1/φ, cap)."}
      - name: locality_factor
        data_type: double
        description: The locality's factor; 1 without a locality benchmark.
      - {name: g_factor, data_type: double, description: "g, the calibration factor."}
      - name: at_bound
        data_type: varchar
        description: >
          `lower` or `upper` where a calibration bound holds the weight; otherwise null.
      - name: weight
        data_type: double
        description: The final weight w = d × locality factor × g.
      - name: integer_weight
        data_type: integer
        description: The floor or the ceiling of `weight`, drawn so that the cell totals hold.
      - name: movable_weight
        data_type: double
        description: The part of the starting weight that calibration moves; 0 for a certainty unit.

  - name: calibration_households
    description: One row per household that is not a certainty unit, with its starting weight.

  - name: calibration_cells
    description: >
      One row per calibration cell, with its population at each stage. Every count includes
      certainty units.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - {name: department, data_type: varchar, description: The department.}
      - {name: sex, data_type: varchar, description: "`male` or `female`."}
      - {name: age_from, data_type: integer, description: The youngest age.}
      - {name: age_to, data_type: integer, description: The oldest age; null if open-ended.}
      - name: cell_key
        data_type: integer
        description: The cell's number, from 1 in the order of department, sex and age.
      - name: is_merged
        data_type: boolean
        description: Whether it merges several benchmark ages.
      - name: households
        data_type: bigint
        description: Calibrated households with a member in it.
      - {name: certainty_members, data_type: bigint, description: Persons in certainty units.}
      - name: benchmark
        data_type: double
        description: The population that must be reproduced, certainty units included.
      - {name: enumerated, data_type: bigint, description: Enumerated persons.}
      - name: adjusted
        data_type: double
        description: Persons under the stage-one weights, after the locality factor.
      - {name: calibrated, data_type: double, description: Persons under `weight`.}
      - {name: rounded, data_type: bigint, description: Persons under `integer_weight`.}

data_tests:
  - name: benchmarks_cover_everybody
    description: >
      Every enumerated person has a benchmark, and every department of the benchmarks has persons.
  - name: calibration_is_solved
    description: Every department's benchmarks can be met by positive weights within the bounds.
  - name: weights_reproduce_benchmarks
    description: >
      Summed over person rows, the weights give every cell, every department and the country to 1e-9
      relative.
  - name: weights_are_within_bounds
    description: >
      Every weight is positive, finite, within its bounds and the product of its factors, and its
      integer weight is its floor or ceiling.
  - name: certainty_units_have_weight_one
    description: Certainty units have a weight of exactly 1.
  - name: integer_weights_reproduce_benchmarks
    description: Summed over person rows, the integer weights give every cell exactly.
  - name: few_cells_are_merged
    description: Merged age cells hold no more than `warnings.merged_share` of any department.
  - name: no_calibration_bound_binds
    description: No weight is held at a calibration bound.
