select
    model,
    term,
    term_key,
    covariate,
    category,
    persons,
    clusters,
    coefficient,
    nullif(sqrt(list_dot_product(deviations, deviations)), 0) as se,
    note
from {{ ref('census_weights', 'coverage_fit') }}
order by regression, term_key
