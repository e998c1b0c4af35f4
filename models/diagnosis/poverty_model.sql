select
    term,
    estimate,
    se
from {{ ref('census_weights', 'poverty_fit') }}
where term is not null
order by position
