select unnest(string_split(problem, chr(10))) as message
from {{ ref('census_weights', 'settings') }}
where problem is not null
