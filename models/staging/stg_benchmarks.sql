{{ population_detail('benchmarks') }}
