select sex, sum(weight) as workers
from {{ ref('census_weights', 'weighted_persons') }}
where works
group by sex
