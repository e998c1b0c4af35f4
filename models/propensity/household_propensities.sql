{{ config(materialized='view') }}

with households as (select * from {{ ref('census_weights', 'household_frame') }}),

classes as (select * from {{ ref('census_weights', 'response_classes') }}),

-- HOT-DECK: replace by the times each household donated under the method that
-- settings.propensity_model names (no rows under the other models).
donors as (
    select
        0 as household_key,
        0 as donations
    where false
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
