{{ config(materialized='ephemeral') }}

with households as (select * from {{ ref('census_weights', 'household_frame') }}),

donations as (select * from {{ ref('census_weights', 'hot_deck_donations') }}),

settings as (
    select * from {{ ref('census_weights', 'settings') }}
    where propensity_family = 'hot_deck'
),

donors as (
    select
        donations.household_key,
        count(*) as donations
    from donations
    inner join settings on donations.method = settings.propensity_model
    group by donations.household_key
)

select
    {{ family_columns('households') }},
    1 / (1 + coalesce(donors.donations, 0)) as propensity,
    cast(1 + coalesce(donors.donations, 0) as double) as nonresponse_weight,
    false as is_capped
from households
left join donors on households.household_key = donors.household_key
where not households.is_certainty and exists (select 1 from settings)
