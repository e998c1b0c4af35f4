{{ config(materialized='ephemeral') }}

with households as (select * from {{ ref('census_weights', 'household_frame') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    {{ family_columns('households') }},
    {{ capped_inverse('1 - households.omission_rate', 'settings.propensity_weight_cap') }}
from households
cross join settings
where households.omission_class is not null
