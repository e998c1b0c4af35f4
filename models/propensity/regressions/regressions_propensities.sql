{{ config(materialized='ephemeral') }}

with households as (select * from {{ ref('census_weights', 'household_frame') }}),

predictions as (select * from {{ ref('census_weights', 'household_predictions') }})

select
    {{ family_columns('households') }},
    predictions.propensity,
    predictions.nonresponse_weight,
    predictions.is_capped,
    predictions.correct_probability,
    predictions.first_slope,
    predictions.second_slope
from households
inner join predictions on households.household_key = predictions.household_key
