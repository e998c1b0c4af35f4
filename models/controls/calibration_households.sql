{{ config(materialized='view') }}

with households as (select * from {{ ref('census_weights', 'stage_one_weights') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    households.household_key,
    households.department,
    households.household_size,
    households.start_weight,
    case
        when settings.calibration_adjust = 'all' or not settings.propensity_has_stage_one
            then households.start_weight
        -- The omitted part. Its floor lets a cell move in which nobody is thought to be missed.
        else greatest(
            (households.nonresponse_weight - households.correct_probability)
            * households.locality_factor,
            households.start_weight / 1000
        )
    end as movable_weight
from households
cross join settings
where not households.is_certainty
