with draws as (select * from {{ ref('census_weights', 'hot_deck_draws') }}),

households as (select * from {{ ref('census_weights', 'stg_households') }})

select
    draws.method,
    draws.department,
    draws.segment_id,
    draws.draw,
    draws.pool,
    draws.household_key,
    households.household_id,
    households.segment_id as donor_segment_id,
    households.household_size,
    households.visits
from draws
inner join households on draws.household_key = households.household_key
order by draws.method, draws.department, draws.segment_id, draws.draw
