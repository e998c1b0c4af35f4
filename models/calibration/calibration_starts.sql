{{ config(materialized='view') }}

with households as (select * from {{ ref('census_weights', 'calibration_households') }}),

reported as (select * from {{ ref('census_weights', 'reported_weights') }})

select
    households.household_key,
    households.department,
    households.household_size,
    coalesce(reported.reported_weight, households.start_weight) as start_weight,
    coalesce(reported.reported_weight, households.movable_weight) as movable_weight,
    households.start_weight as bounded_from
from households
left join reported on households.household_key = reported.household_key
