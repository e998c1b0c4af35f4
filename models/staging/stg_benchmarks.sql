{{ population_detail(checked_input('benchmarks')) }}
