with households as (select * from {{ ref('census_weights', 'stage_one_weights') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

by_segment as (
    select
        segment_key,
        {{ mean_propensity_and_weight() }},
        count(*) filter (where is_capped) as capped_households
    from households
    where not is_certainty
    group by segment_key
)

select
    segments.department,
    segments.segment_id,
    segments.segment_key,
    segments.section_id,
    segments.segment_type,
    segments.households,
    segments.web_households,
    segments.linked_households,
    segments.field_households,
    pools.pool_id,
    pools.pool_level,
    pools.pool_web_households,
    pools.pool_linked_households,
    pools.linkage_rate,
    by_segment.propensity,
    1 - by_segment.propensity as undercoverage,
    by_segment.nonresponse_weight,
    by_segment.capped_households > 0 as is_capped,
    cast(by_segment.capped_households as integer) as capped_households
from segments
inner join by_segment on segments.segment_key = by_segment.segment_key
left join pools on segments.segment_key = pools.segment_key
order by segments.segment_key
