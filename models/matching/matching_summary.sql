select unnest(figures, recursive := true)  -- noqa: AL03
from {{ ref('census_weights', 'matching_record') }}
