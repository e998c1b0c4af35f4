{{ config(materialized='ephemeral') }}

with classes as (select * from {{ ref('census_weights', 'response_classes') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

strata as (
    select
        classes.*,
        segments.field_households,
        segments.has_given_counts,
        pools.pool_id,
        pools.linkage_rate,
        pools.pool_web_households,
        settings.propensity_has_two_captures as has_two_captures
    from classes
    inner join segments on classes.segment_key = segments.segment_key
    inner join pools on classes.segment_key = pools.segment_key
    cross join settings
    where not classes.is_certainty
)

-- One more linked household in the pool lowers the weights.
select
    stratum,
    pool_id as rate_key,
    -if(has_two_captures, field_households, households) / (
        power(linkage_rate, 2) * pool_web_households * households * nonresponse_weight
    ) as slope,
    true as acts_through_weights,
    'pool' as rate
from strata

union all

-- In a file of contacted households it is also one more household of its own segment.
select
    stratum,
    segment_key + (select max(pools.pool_id) from pools) as rate_key,
    1 / households as slope,
    false as acts_through_weights,
    'linked_count' as rate
from strata
where not has_two_captures and has_given_counts
