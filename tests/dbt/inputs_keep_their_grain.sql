{{ grain_faults([
    'stg_administrative_counts',
    'stg_base_population',
    'stg_benchmarks',
    'stg_control_totals',
    'stg_demographic_components',
    'stg_department_totals',
    'stg_direct_estimates',
    'stg_households',
    'stg_locality_benchmarks',
    'stg_pes',
    'stg_segment_neighbours',
    'stg_segments',
]) }}
