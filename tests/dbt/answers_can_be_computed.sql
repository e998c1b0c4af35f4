select problem as message
from {{ ref('census_weights', 'answer_plan') }}
where problem is not null
