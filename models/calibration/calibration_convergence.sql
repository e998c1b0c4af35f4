with fits as (select * from {{ ref('census_weights', 'calibration_fits') }}),

rules as (select * from {{ ref('census_weights', 'calibration_rules') }})

select
    fits.department,
    fits.households,
    fits.cells,
    fits.independent_cells,
    fits.iterations,
    fits.max_relative_gap,
    fits.at_lower_bound,
    fits.at_upper_bound,
    fits.problem is null as converged,
    rules.g_lower,
    rules.g_upper,
    rules.weight_lower,
    rules.weight_upper
from fits
inner join rules on fits.department = rules.department
order by fits.department
