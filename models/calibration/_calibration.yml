models:
  - name: calibration_starts
    description: >
      One row per household that is not a certainty unit, as the solver takes it. Under
      `calibration.missed_members` it starts from its reported weight, all of which may move.
    config: {meta: {grain: [household_key]}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: household_size, description: Enumerated members.}
      - {name: start_weight, description: "a, or the reported weight."}
      - {name: movable_weight, description: The part of it that may move.}
      - {name: bounded_from, description: "a, which `g_bounds` refer to."}

  - name: calibration_fits
    description: >
      One row per department: the solver's answer. It minimises Σ n a G(g) subject to Σ a g x =
      targets, their tolerances and the bounds.
    config:
      meta: {grain: [department], is_formula: true, partition: {by: department, unless: spanning}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: households, description: Calibrated households.}
      - {name: cells, description: Calibration cells.}
      - name: independent_cells
        description: &independent_cells "The rank of the cells; below `cells` when some are redundant."
      - name: iterations
        description: &iterations "Newton steps, with those that totals spanning departments took."
      - name: max_relative_gap
        description: &max_relative_gap "The largest relative miss of one of its own totals, as the solver reports it."
      - {name: at_lower_bound, description: &at_lower_bound Households held at a lower bound.}
      - {name: at_upper_bound, description: &at_upper_bound Households held at an upper bound.}
      - {name: problem, description: "Why the department has no solution, or null."}
      - {name: control_keys, description: "Its own totals, then those that span departments."}
      - {name: multipliers, description: "λ of each of `control_keys`."}

  - name: calibration_solution
    description: >
      One row per calibrated household, with the weight that its department's multipliers give it:
      g = F(x'λ / n), held within the bounds.
    config: {meta: {grain: [household_key], partition: {by: department}}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: g_factor, description: The weight over its start.}
      - {name: weight, description: "{{ doc('census_weights', 'weight') }}"}
      - {name: at_bound, description: "−1 at a lower bound, 1 at an upper one, otherwise 0."}

  - name: calibration_convergence
    description: >
      One row per department: how the solver fared, and within which bounds.
    config: {contract: {enforced: true}, meta: {grain: [department]}}
    columns:
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - {name: households, data_type: integer, description: Calibrated households.}
      - {name: cells, data_type: integer, description: Calibration cells.}
      - {name: independent_cells, data_type: integer, description: *independent_cells}
      - {name: iterations, data_type: integer, description: *iterations}
      - {name: max_relative_gap, data_type: double, description: *max_relative_gap}
      - {name: at_lower_bound, data_type: integer, description: *at_lower_bound}
      - {name: at_upper_bound, data_type: integer, description: *at_upper_bound}
      - {name: converged, data_type: boolean, description: Whether every target was met.}
      - {name: g_lower, data_type: double, description: "{{ doc('census_weights', 'g_lower') }}"}
      - {name: g_upper, data_type: double, description: "{{ doc('census_weights', 'g_upper') }}"}
      - name: weight_lower
        data_type: double
        description: "{{ doc('census_weights', 'weight_lower') }}"
      - name: weight_upper
        data_type: double
        description: "{{ doc('census_weights', 'weight_upper') }}"

  - name: integer_weights
    description: >
      One row per calibrated household: a seeded random rounding of its weight, repaired so that
      each cell meets its target (rounded by largest remainder within the department), and segments
      and further controls come near theirs.
    config: {meta: {grain: [household_key], partition: {by: department}}}
    columns:
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - name: integer_weight
        description: &integer_weight "The floor or the ceiling of `weight`, drawn so that the cell totals hold."

  - name: household_weights
    description: >
      One row per household, with each factor of its weight: w = d × locality factor × g.
    config:
      contract: {enforced: true}
      materialized: sliced_table
      meta: {grain: [household_key], partition: {by: department, slices: households}}
    columns:
      - name: household_id
        data_type: varchar
        description: "{{ doc('census_weights', 'household_id') }}"
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - name: segment_id
        data_type: varchar
        description: "{{ doc('census_weights', 'segment_id') }}"
      - {name: locality_id, data_type: varchar, description: "The locality, where given."}
      - name: household_key
        data_type: integer
        description: "{{ doc('census_weights', 'household_key') }}"
      - {name: stratum, data_type: integer, description: "{{ doc('census_weights', 'stratum') }}"}
      - {name: household_size, data_type: integer, description: Enumerated members.}
      - name: is_certainty
        data_type: boolean
        description: "Whether it is a certainty unit, which keeps weight 1."
      - name: propensity
        data_type: double
        description: "φ, the estimated chance of being enumerated, before the cap."
      - name: nonresponse_weight
        data_type: double
        description: "d = min(1/φ, cap); under `survey`, the chance of a correct record replaces the 1."
      - name: locality_factor
        data_type: double
        description: The locality's factor; 1 without a locality benchmark.
      - {name: g_factor, data_type: double, description: "g, the calibration factor."}
      - name: at_bound
        data_type: varchar
        description: "`lower` or `upper` where a calibration bound holds the weight; otherwise null."
      - name: weight
        data_type: double
        description: The final weight w = d × locality factor × g.
      - {name: integer_weight, data_type: integer, description: *integer_weight}
      - name: movable_weight
        data_type: double
        description: "{{ doc('census_weights', 'movable_weight') }}"
      - name: size_factor
        data_type: double
        description: The part of g that makes up for missed members; 1 without that setting.

  - name: calibration_cells
    description: >
      One row per calibration cell, with its population at each stage. Every count includes
      certainty units.
    config: {contract: {enforced: true}, meta: {grain: [cell_key], partition: {by: department}}}
    columns:
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'department') }}"
      - {name: sex, data_type: varchar, description: "{{ doc('census_weights', 'cell_sex') }}"}
      - {name: age_from, data_type: integer, description: "{{ doc('census_weights', 'age_from') }}"}
      - {name: age_to, data_type: integer, description: "{{ doc('census_weights', 'age_to') }}"}
      - {name: cell_key, data_type: integer, description: "{{ doc('census_weights', 'cell_key') }}"}
      - name: is_merged
        data_type: boolean
        description: "{{ doc('census_weights', 'cell_is_merged') }}"
      - name: households
        data_type: bigint
        description: Calibrated households with a member in it.
      - {name: certainty_members, data_type: bigint, description: Persons in certainty units.}
      - name: benchmark
        data_type: double
        description: "{{ doc('census_weights', 'benchmark') }}"
      - {name: enumerated, data_type: bigint, description: Enumerated persons.}
      - name: adjusted
        data_type: double
        description: "Persons under the stage-one weights, after the locality factor."
      - {name: calibrated, data_type: double, description: "Persons under `weight`."}
      - {name: rounded, data_type: bigint, description: "Persons under `integer_weight`."}

  - name: control_totals
    description: >
      One row per total that the weights meet, the cells first, with its value at each stage. Every
      figure includes certainty units.
    config:
      contract: {enforced: true}
      meta: {grain: [control_key], partition: {by: department, unless: spanning}}
    columns:
      - name: control_key
        data_type: integer
        description: "{{ doc('census_weights', 'control_key') }}"
      - {name: control, data_type: varchar, description: "{{ doc('census_weights', 'control') }}"}
      - name: department
        data_type: varchar
        description: "{{ doc('census_weights', 'control_department') }}"
      - name: group_values
        data_type: varchar[]
        description: "{{ doc('census_weights', 'group_values') }}"
      - name: group_label
        data_type: varchar
        description: "{{ doc('census_weights', 'group_label') }}"
      - {name: unit, data_type: varchar, description: "{{ doc('census_weights', 'control_unit') }}"}
      - name: total
        data_type: double
        description: "{{ doc('census_weights', 'control_total') }}"
      - {name: se, data_type: double, description: "{{ doc('census_weights', 'control_se') }}"}
      - name: tolerance
        data_type: double
        description: "{{ doc('census_weights', 'tolerance') }}"
      - name: certainty_part
        data_type: double
        description: "{{ doc('census_weights', 'certainty_part') }}"
      - {name: enumerated, data_type: double, description: The sum without weights.}
      - name: adjusted
        data_type: double
        description: "The sum under the stage-one weights, after the locality factor."
      - {name: calibrated, data_type: double, description: "The sum under `weight`."}
      - {name: rounded, data_type: double, description: "The sum under `integer_weight`."}
      - name: is_binding
        data_type: boolean
        description: >
          Whether it pins estimates down. False where it ended inside its tolerance, and for the
          households by size of `calibration.missed_members`, which are estimates themselves.
      - name: multiplier
        data_type: double
        description: "λ. A household's g follows from the sum of λ × its value, over its size."
      - name: calibrated_se
        data_type: double
        description: >
          The error of `calibrated` that every standard error includes as independent of the others:
          a given `se` and, on an edge of the tolerance, 2 / √3 × `tolerance` × `total`. A survey's
          error is in `total_sources` instead. Null where the total does not bind.
      - name: is_small_zone
        data_type: boolean
        description: "{{ doc('census_weights', 'is_small_zone') }}"

data_tests:
  - name: benchmarks_cover_everybody
    description: >
      Every enumerated person has a benchmark, and every department of the benchmarks has persons.
  - name: benchmarks_are_near_the_count
    description: >
      The benchmarks exceed the persons counted by no more than stage one explains and a census may
      have missed.
  - name: calibration_is_solved
    description: The benchmarks and controls can be met by positive weights within the bounds.
  - name: weights_reproduce_benchmarks
    config: {meta: {partition: {by: department}}}
    description: >
      Summed over person rows, the weights give every cell, every department and the country to 1e-9
      relative.
  - name: weights_are_within_bounds
    description: >
      Every weight is positive, finite, within its bounds and the product of its factors, and its
      integer weight is its floor or ceiling.
  - name: certainty_units_have_weight_one
    config: {meta: {partition: {by: department}}}
    description: Certainty units have a weight of exactly 1.
  - name: integer_weights_reproduce_benchmarks
    config: {meta: {partition: {by: department}}}
    description: Summed over person rows, the integer weights give every cell exactly.
  - name: few_cells_are_merged
    description: Merged age cells hold no more than `warnings.merged_share` of any department.
  - name: no_calibration_bound_binds
    description: No weight is held at a calibration bound.
  - name: weights_meet_their_controls
    description: >
      The weights give every control's totals within their tolerance, and those that bind lie on its
      edge.
  - name: cells_keep_their_count
    description: >
      Calibration takes no cell more than `warnings.below_count_share` below the persons counted in
      it, beyond what chance would.
