{{ config(materialized='ephemeral') }}

with members as (select * from {{ ref('census_weights', 'pool_members') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

linked_counts as (
    select distinct
        members.segment_key,
        sqrt(members.web_households * pools.linkage_rate * (1 - pools.linkage_rate)) as deviation
    from members
    inner join pools on members.segment_key = pools.segment_key
)

select
    members.pool_id as rate_key,
    members.segment_key as source_key,
    linked_counts.deviation
from members
inner join linked_counts on members.segment_key = linked_counts.segment_key

union all

select
    segment_key + (select max(pools.pool_id) from pools) as rate_key,
    segment_key as source_key,
    deviation
from linked_counts

union all

select
    {{ missed_links_key() }} as rate_key,
    {{ missed_links_key() }} as source_key,
    propensity_missed_links_se as deviation
from {{ ref('census_weights', 'settings') }}
where propensity_family = 'linkage'
