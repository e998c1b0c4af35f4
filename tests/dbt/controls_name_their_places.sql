{{ config(severity='warn') }}

with totals as (select * from {{ ref('census_weights', 'control_groups') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

controls as (
    select unnest(map_entries(cast(
        settings_json -> '$.controls' as map (varchar, json)
    )), recursive := true)
    from settings
),

by_place as (
    select key as control from controls
    where list_has_any(json_extract_string(lower(value), '$.by[*]'), {{ place_columns() }})
)

select
    format(
        '`controls.{}`: {:,} code(s) of places occur in several departments, and each total is '
        || 'taken for all of them together: {}. If every department numbers its own places, add '
        || '`department` to `by` and to the totals.',
        totals.control,
        count(*),
        {{ first_few('totals.group_label') }}
    ) as message
from totals
inner join by_place on totals.control = by_place.control
where totals.department is null and totals.problem is null
group by totals.control
order by totals.control
