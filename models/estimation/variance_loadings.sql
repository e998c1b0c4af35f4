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
        settings.propensity_model as model
    from classes
    inner join segments on classes.segment_key = segments.segment_key
    left join pools on classes.segment_key = pools.segment_key
    cross join settings
    where not classes.is_certainty
)

-- One more linked household in the pool lowers the weight, unless the cap holds it.
select
    stratum,
    department,
    pool_id as rate_key,
    -if(model = 'dual_system', field_households, households) / (
        power(linkage_rate, 2) * pool_web_households * households * nonresponse_weight
    ) as loading
from strata
where pool_id is not null and not is_capped

union all

-- In a file of contacted households it is also one more household of its own segment.
select
    stratum,
    department,
    -segment_key as rate_key,
    1 / households as loading
from strata
where model = 'linkage_rate' and has_given_counts

union all

select
    stratum,
    department,
    omission_class as rate_key,
    1 / propensity as loading
from strata
where omission_se > 0 and not is_capped
