with households as (select * from {{ ref('census_weights', 'stg_households') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    format(
        '{} certainty unit(s) do not have a weight of exactly 1: {}.',
        count(*),
        {{ first_few('households.household_id') }}
    ) || {{ rebuild_advice() }} as message
from households
cross join settings
inner join weights on households.household_key = weights.household_key
where
    {{ is_certainty_unit('households', 'settings') }}
    and (weights.weight is distinct from 1 or weights.integer_weight is distinct from 1)
having count(*) > 0
