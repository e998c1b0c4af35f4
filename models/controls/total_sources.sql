with targets as (select * from {{ ref('census_weights', 'control_targets') }}),

sources as (
    select cell_key as control_key, 'total' as moves, source_key, deviation
    from {{ ref('census_weights', 'cell_sources') }}

    union all

    select
        targets.control_key,
        'multiplier' as moves,
        unnest(sizes.source_keys) as source_key,
        unnest(sizes.deviations) as deviation
    from {{ ref('census_weights', 'size_totals') }} as sizes
    inner join targets on sizes.group_key = targets.group_key
)

select * from sources
where deviation != 0
order by control_key, source_key
