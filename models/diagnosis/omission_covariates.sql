select
    covariate,
    segments,
    correlation,
    p_value,
    slope,
    slope_se,
    intercept
from {{ ref('census_weights', 'covariate_lines') }}
order by covariate
