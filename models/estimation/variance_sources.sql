with members as (select * from {{ ref('census_weights', 'pool_members') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

classes as (select * from {{ ref('census_weights', 'response_classes') }}),

rates as (select distinct rate_key from {{ ref('census_weights', 'variance_loadings') }}),

linked_counts as (
    select distinct
        members.segment_key,
        sqrt(members.web_households * pools.linkage_rate * (1 - pools.linkage_rate)) as deviation
    from members
    inner join pools on members.segment_key = pools.segment_key
),

sources as (
    select
        members.pool_id as rate_key,
        members.segment_key as source_key,
        linked_counts.deviation,
        false as is_shared
    from members
    inner join linked_counts on members.segment_key = linked_counts.segment_key

    union all

    select
        -segment_key as rate_key,
        segment_key as source_key,
        deviation,
        false as is_shared
    from linked_counts

    union all

    select
        omission_class as rate_key,
        omission_class as source_key,
        min(omission_se) as deviation,
        count(distinct department) > 1 as is_shared
    from classes
    where omission_se > 0
    group by omission_class
)

select
    sources.rate_key,
    sources.source_key,
    sources.deviation,
    sources.is_shared
from sources
inner join rates on sources.rate_key = rates.rate_key
where sources.deviation > 0
