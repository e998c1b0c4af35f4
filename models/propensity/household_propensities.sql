{{ config(materialized='view') }}

with households as (select * from {{ ref('census_weights', 'household_frame') }}),

classes as (select * from {{ ref('census_weights', 'response_classes') }}),

donations as (select * from {{ ref('census_weights', 'hot_deck_donations') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

donors as (
    select
        donations.household_key,
        count(*) as donations
    from donations
    inner join settings on donations.method = settings.propensity_model
    group by donations.household_key
)

select
    households.household_key,
    households.department,
    classes.segment_key,
    classes.stratum,
    households.locality_id,
    households.household_size,
    households.is_certainty,
    classes.is_capped,
    classes.propensity / (1 + coalesce(donors.donations, 0)) as propensity,
    classes.nonresponse_weight + coalesce(donors.donations, 0) as nonresponse_weight
from households
inner join classes
    on
        households.department = classes.department
        and households.segment_id = classes.segment_id
        and households.is_certainty = classes.is_certainty
        and households.omission_class = classes.omission_class
left join donors on households.household_key = donors.household_key
