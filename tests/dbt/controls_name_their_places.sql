{{ config(severity='warn') }}

with groups as (select * from {{ ref('census_weights', 'control_groups') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

controls as (
    select unnest(map_entries(cast(
        settings_json -> '$.controls' as map (varchar, json)
    )), recursive := true)
    from settings
),

by_place as (
    select key as control from controls
    where list_has_any(cast(cast(lower(value ->> 'by') as json) as varchar []), {{ place_columns() }})
)

select
    format(
        '`controls.{}`: {:,} code(s) of places occur in several departments, and each total is '
        || 'taken for all of them together: {}. If every department numbers its own places, add '
        || '`department` to `by` and to the totals.',
        groups.control,
        count(*),
        {{ first_few('groups.group_label') }}
    ) as message
from groups
inner join by_place on groups.control = by_place.control
where groups.department is null and groups.problem is null
group by groups.control
order by groups.control
