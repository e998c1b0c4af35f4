select
    department,
    households,
    cells,
    independent_cells,
    iterations,
    max_relative_gap,
    at_lower_bound,
    at_upper_bound,
    problem is null as converged
from {{ ref('census_weights', 'calibration_solution') }}
where household_key is null
order by department
