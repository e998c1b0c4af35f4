select problem as message
from {{ ref('census_weights', 'indicator_domains') }}
where problem is not null
