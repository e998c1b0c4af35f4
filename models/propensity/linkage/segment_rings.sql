with recursive

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

neighbours as (select * from {{ ref('census_weights', 'stg_segment_neighbours') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

steps as (
    select
        here.segment_key as from_key,
        there.segment_key as to_key
    from neighbours
    inner join segments as here
        on neighbours.department = here.department and neighbours.segment_id = here.segment_id
    inner join segments as there
        on neighbours.department = there.department and neighbours.neighbour_id = there.segment_id
    where here.segment_type is not distinct from there.segment_type
),

walk as (
    select
        segments.segment_key,
        segments.segment_key as member_key,
        0 as ring
    from segments
    cross join settings
    where
        settings.propensity_family = 'linkage'
        and not {{ is_stable_pool('segments', 'settings') }}

    union distinct

    select
        walk.segment_key,
        steps.to_key as member_key,
        walk.ring + 1 as ring
    from walk
    inner join steps on walk.member_key = steps.from_key
    cross join settings
    where walk.ring < settings.propensity_max_rings
)

select
    segment_key,
    member_key,
    min(ring) as ring
from walk
group by segment_key, member_key
