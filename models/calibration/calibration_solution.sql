select
    department,
    unnest(household_keys) as household_key,
    unnest(g_factors) as g_factor,
    unnest(weights) as weight,
    unnest(at_bounds) as at_bound
from {{ ref('census_weights', 'calibration_fits') }}
