with households as (select * from {{ ref('census_weights', 'household_frame') }}),

given as (select * from {{ ref('census_weights', 'stg_segments') }}),

parts as (
    select
        department,
        segment_id,
        section_id,
        segment_type,
        count(*) filter (where not is_certainty) as households,
        count(mode) filter (where not is_certainty) as with_mode,
        count(*) filter (where not is_certainty and mode = 'CAWI') as web,
        count(*) filter (where not is_certainty and mode = 'CAWI' and linked) as linked
    from households
    group by department, segment_id, section_id, segment_type
),

-- A segment takes the section and type that most of its households have.
counted as (
    select
        department,
        segment_id,
        first(section_id order by households desc, section_id asc, segment_type asc)
            as section_id,
        first(segment_type order by households desc, section_id asc, segment_type asc)
            as segment_type,
        sum(households) as households,
        sum(with_mode) = sum(households) as has_modes,
        sum(web) as web,
        sum(linked) as linked
    from parts
    group by department, segment_id
),

combined as (
    select
        coalesce(counted.department, given.department) as department,
        coalesce(counted.segment_id, given.segment_id) as segment_id,
        counted.section_id,
        counted.segment_type,
        cast(coalesce(counted.households, 0) as integer) as households,
        cast(coalesce(given.web_households, counted.web, 0) as integer) as web_households,
        cast(coalesce(given.linked_households, counted.linked, 0) as integer) as linked_households,
        given.web_households is not null as has_given_counts,
        case when counted.has_modes then counted.web else given.web_households end as web_in_file
    from counted
    full join given
        on counted.department = given.department and counted.segment_id = given.segment_id
)

select
    cast(row_number() over (order by department, segment_id) as integer) as segment_key,
    department,
    segment_id,
    section_id,
    segment_type,
    households,
    web_households,
    linked_households,
    cast(case when households = 0 then 0 else households - web_in_file end as integer)
        as field_households,
    has_given_counts,
    {{ quotient('linked_households', 'web_households') }} as own_linkage_rate
from combined
