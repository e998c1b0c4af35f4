{{ config(materialized='view') }}

with households as (select * from {{ ref('census_weights', 'household_frame') }}),

classes as (select * from {{ ref('census_weights', 'response_classes') }}),

donations as (select * from {{ ref('census_weights', 'hot_deck_donations') }}),

predictions as (select * from {{ ref('census_weights', 'household_predictions') }}),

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
    coalesce(predictions.is_capped, classes.is_capped) as is_capped,
    coalesce(predictions.propensity, classes.propensity / (1 + coalesce(donors.donations, 0)))
        as propensity,
    coalesce(
        predictions.nonresponse_weight, classes.nonresponse_weight + coalesce(donors.donations, 0)
    ) as nonresponse_weight,
    coalesce(predictions.correct_probability, 1) as correct_probability,
    coalesce(predictions.first_slope, 0) as first_slope,
    coalesce(predictions.second_slope, 0) as second_slope
from households
inner join classes
    on
        households.department = classes.department
        and households.segment_id = classes.segment_id
        and households.is_certainty = classes.is_certainty
        and households.omission_class is not distinct from classes.omission_class
left join predictions on households.household_key = predictions.household_key
left join donors on households.household_key = donors.household_key
