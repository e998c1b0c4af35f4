select problem as message
from {{ ref('census_weights', 'covariate_plan') }}
where problem is not null
