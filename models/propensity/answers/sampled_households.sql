with households as (select * from {{ ref('census_weights', 'enumerated_households') }}),

sampled as (select * from {{ ref('census_weights', 'household_sample') }})

select households.*
from households
semi join sampled on households.household_key = sampled.household_key
