{%- set areas = {
    'section': 'department, section_id, segment_type',
    'segment_type': 'department, segment_type',
    'department': 'department',
} -%}

with segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

rings as (select * from {{ ref('census_weights', 'segment_rings') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

-- Every pool that a segment could use. Its level and anchor segment identify a pool.
ladder as (
    select
        segment_key,
        0 as rung,
        'segment' as pool_level,
        segment_key as anchor_key,
        web_households,
        linked_households
    from segments

    union all

    select
        rings.segment_key,
        rings.ring as rung,
        'ring_' || rings.ring as pool_level,
        rings.segment_key as anchor_key,
        sum(sum(segments.web_households)) over widening as web_households,
        sum(sum(segments.linked_households)) over widening as linked_households
    from rings
    inner join segments on rings.member_key = segments.segment_key
    group by rings.segment_key, rings.ring
    window widening as (partition by rings.segment_key order by rings.ring)

    {% for level, keys in areas.items() %}
    union all

    select
        segment_key,
        100 + {{ loop.index }} as rung,
        '{{ level }}' as pool_level,
        min(segment_key) over area as anchor_key,
        sum(web_households) over area as web_households,
        sum(linked_households) over area as linked_households
    from segments
    {% if level == 'section' %}where section_id is not null{% endif %}
    {% if level == 'segment_type' %}where segment_type is not null{% endif %}
    window area as (partition by {{ keys }})
    {% endfor %}
),

-- The department is the last resort even when it is not stable: a test then stops the build.
chosen as (
    select
        ladder.*,
        {{ is_stable_pool('ladder', 'settings') }} as is_stable,
        coalesce(settings.propensity_missed_links_rate, 0) as missed_links
    from ladder
    cross join settings
    where
        settings.propensity_family = 'linkage'
        and ({{ is_stable_pool('ladder', 'settings') }} or ladder.pool_level = 'department')
    qualify row_number() over (partition by ladder.segment_key order by ladder.rung) = 1
)

select
    segment_key,
    cast(dense_rank() over (order by anchor_key, rung) as integer) as pool_id,
    pool_level,
    anchor_key,
    case when pool_level like 'ring%' then rung end as rings,
    cast(web_households as bigint) as pool_web_households,
    cast(linked_households as bigint) as pool_linked_households,
    {{ quotient('linked_households', 'web_households') }} as linkage_rate,
    {{ held_within('linkage_rate / (1 - missed_links)', 'null', 1) }} as contact_rate,
    if(linkage_rate < 1, (1 - contact_rate) / (1 - linkage_rate), 1) as uncontacted_share,
    is_stable
from chosen
