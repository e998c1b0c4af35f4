with classes as (select * from {{ ref('census_weights', 'response_classes') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

responses as (select * from {{ ref('census_weights', 'variance_strata') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

strata as (
    select
        classes.*,
        responses.responsive_share,
        segments.field_households,
        segments.has_given_counts,
        pools.pool_id,
        pools.linkage_rate,
        pools.pool_web_households,
        settings.propensity_model as model
    from classes
    inner join responses on classes.stratum = responses.stratum
    inner join segments on classes.segment_key = segments.segment_key
    left join pools on classes.segment_key = pools.segment_key
    cross join settings
    where not classes.is_certainty
)

-- One more linked household in the pool lowers the weights that no cap or bound holds.
select
    stratum,
    department,
    pool_id as rate_key,
    -responsive_share * if(model = 'dual_system', field_households, households) / (
        power(linkage_rate, 2) * pool_web_households * households * nonresponse_weight
    ) as loading,
    'pool' as rate
from strata
where pool_id is not null and responsive_share > 0

union all

-- In a file of contacted households it is also one more household of its own segment.
select
    stratum,
    department,
    segment_key + (select max(pools.pool_id) from pools) as rate_key,
    1 / households as loading,
    'linked_count' as rate
from strata
where model = 'linkage_rate' and has_given_counts

union all

select
    stratum,
    department,
    omission_class as rate_key,
    responsive_share / propensity as loading,
    'omission_rate' as rate
from strata
where omission_se > 0 and responsive_share > 0
