data_tests:
  - name: benchmark_source_has_its_inputs
    description: The inputs that `benchmarks.source` needs are there, by department or national as it needs them.
  - name: benchmark_ages_fit_together
    description: >
      Age ranges do not overlap, groups and a projection's base leave no age out, and groups that
      Sprague's multipliers open each lie within one of at least four five-year groups.
  - name: projection_components_are_complete
    description: >
      A projection has components for every year of every department and sex of its base, and for
      no other, and deaths and migration have ages.
  - name: benchmark_margins_agree
    description: Warns when the national table had to be scaled to the sum of the department totals.
  - name: benchmarks_keep_their_totals
    description: >
      Every benchmark is finite and not negative, and together they add up to each given age group
      or to both margins, which differ by no more than `benchmarks.margin_tolerance`.
