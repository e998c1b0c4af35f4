{{ config(materialized='ephemeral') }}

with classes as (select * from {{ ref('census_weights', 'response_classes') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

strata as (
    select
        classes.*,
        segments.has_given_counts,
        pools.pool_id,
        pools.linkage_rate,
        pools.contact_rate,
        pools.uncontacted_share,
        pools.pool_web_households,
        settings.propensity_has_two_captures as has_two_captures,
        settings.propensity_missed_links_rate as missed_links,
        settings.propensity_missed_links_se,
        -- The households that 1 / r multiplies. Where missed links put r at 1, it is held there.
        case
            when pools.contact_rate = 1 and missed_links > 0 then 0
            when has_two_captures then segments.field_households
            else classes.households
        end as inflated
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
    -inflated * (1 - missed_links) / (
        power(linkage_rate, 2) * pool_web_households * households * nonresponse_weight
    ) as slope,
    true as acts_through_weights,
    'pool' as rate
from strata

union all

-- In a file of contacted households it is also one more household of its own segment, unless it
-- was there already with its link missed.
select
    stratum,
    segment_key + (select max(pools.pool_id) from pools) as rate_key,
    uncontacted_share / households as slope,
    false as acts_through_weights,
    'linked_count' as rate
from strata
where not has_two_captures and has_given_counts and uncontacted_share > 0

union all

-- The more links were missed, the more households were contacted, in every department.
select
    stratum,
    {{ missed_links_key() }} as rate_key,
    -inflated / (linkage_rate * households * nonresponse_weight) as slope,
    true as acts_through_weights,
    'missed_links' as rate
from strata
where propensity_missed_links_se > 0
