{{ config(materialized='view') }}

with households as (select * from {{ ref('census_weights', 'modelled_households') }}),

classes as (select * from {{ ref('census_weights', 'response_classes') }})

select
    households.household_key,
    households.department,
    classes.segment_key,
    classes.stratum,
    households.locality_id,
    households.household_size,
    households.is_certainty,
    households.is_capped,
    households.propensity,
    households.nonresponse_weight,
    households.correct_probability,
    households.first_slope,
    households.second_slope
from households
inner join classes
    on
        households.department = classes.department
        and households.segment_id = classes.segment_id
        and households.is_certainty = classes.is_certainty
        and households.omission_class is not distinct from classes.omission_class
