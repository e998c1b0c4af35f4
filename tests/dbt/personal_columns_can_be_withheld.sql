select problem as message
from {{ ref('census_weights', 'publishing_problems') }}
where setting = 'personal_columns'
