{{ config(materialized='ephemeral') }}

with households as (select * from {{ ref('census_weights', 'household_frame') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    {{ family_columns('households') }},
    {{ capped_inverse('1', 'settings.propensity_weight_cap') }}
from households
cross join settings
where not households.is_certainty and settings.propensity_family = 'uniform'
