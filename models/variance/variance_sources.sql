with members as (select * from {{ ref('census_weights', 'pool_members') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

classes as (select * from {{ ref('census_weights', 'response_classes') }}),

loadings as (select * from {{ ref('census_weights', 'variance_loadings') }}),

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
    where members.pool_id in (
        select loadings.rate_key from loadings
        where loadings.rate = 'pool'
    )

    union all

    select
        loadings.rate_key,
        classes.segment_key as source_key,
        linked_counts.deviation,
        false as is_shared
    from loadings
    inner join classes on loadings.stratum = classes.stratum
    inner join linked_counts on classes.segment_key = linked_counts.segment_key
    where loadings.rate = 'linked_count'

    union all

    select
        loadings.rate_key,
        loadings.rate_key as source_key,
        min(classes.omission_se) as deviation,
        count(distinct classes.department) > 1 as is_shared
    from loadings
    inner join classes on loadings.stratum = classes.stratum
    where loadings.rate = 'omission_rate'
    group by loadings.rate_key
)

select * from sources
where deviation > 0
