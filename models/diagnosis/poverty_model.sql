select unnest(terms, recursive := true)
from {{ ref('census_weights', 'poverty_fit') }}
