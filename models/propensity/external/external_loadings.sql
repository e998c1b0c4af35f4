{{ config(materialized='ephemeral') }}

with classes as (select * from {{ ref('census_weights', 'response_classes') }}),

sources as (select * from {{ ref('census_weights', 'external_sources') }})

select
    classes.stratum,
    sources.rate_key,
    1 / classes.propensity as slope,
    true as acts_through_weights,
    'omission_rate' as rate
from classes
inner join sources on classes.omission_class = sources.rate_key
