select problem as message
from {{ ref('census_weights', 'indicator_plan') }}
where problem is not null
