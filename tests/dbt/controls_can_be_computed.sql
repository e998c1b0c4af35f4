select distinct problem as message
from {{ ref('census_weights', 'control_groups') }}
where problem is not null
order by message
