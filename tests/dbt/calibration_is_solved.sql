select problem as message
from {{ ref('census_weights', 'calibration_solution') }}
where problem is not null
