with segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

rings as (select * from {{ ref('census_weights', 'segment_rings') }}),

pools as (
    select distinct
        pool_id,
        pool_level,
        anchor_key,
        rings
    from {{ ref('census_weights', 'segment_pools') }}
),

members as (
    select
        pools.pool_id,
        pools.pool_level,
        coalesce(rings.member_key, pools.anchor_key) as segment_key
    from pools
    left join rings on pools.anchor_key = rings.segment_key and pools.rings >= rings.ring
    where pools.pool_level = 'segment' or pools.rings is not null

    {% for level, keys in [
        ('section', ['section_id', 'segment_type']),
        ('segment_type', ['segment_type']),
        ('department', []),
    ] %}
    union all

    select
        pools.pool_id,
        pools.pool_level,
        segments.segment_key
    from pools
    inner join segments as anchors on pools.anchor_key = anchors.segment_key
    inner join segments
        on
            anchors.department = segments.department
            {% for key in keys %}
            and anchors.{{ key }} is not distinct from segments.{{ key }}
            {% endfor %}
    where pools.pool_level = '{{ level }}'
    {% endfor %}
)

select
    members.pool_id,
    members.pool_level,
    segments.segment_key,
    segments.department,
    segments.segment_id,
    segments.web_households,
    segments.linked_households
from members
inner join segments on members.segment_key = segments.segment_key
order by members.pool_id, segments.segment_key
