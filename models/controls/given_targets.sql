with cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

groups as (select * from {{ ref('census_weights', 'control_groups') }}),

contributions as (select * from {{ ref('census_weights', 'control_contributions') }}),

households as (select * from {{ ref('census_weights', 'stage_one_weights') }}),

shares as (select * from {{ ref('census_weights', 'reported_shares') }}),

sizes as (
    select distinct department, group_key, size_class
    from {{ ref('census_weights', 'size_classes') }}
),

settings as (select * from {{ ref('census_weights', 'settings') }}),

certainty as (
    select
        groups.group_key,
        {{ scaled_sum('contributions.value', 'groups.magnitude') }} as part
    from contributions
    inner join households on contributions.household_key = households.household_key
    inner join groups on contributions.group_key = groups.group_key
    where households.is_certainty
    group by groups.group_key, groups.magnitude
),

totals as (
    select
        cells.cell_key as control_key,
        null as group_key,
        'benchmarks' as control,
        cells.department,
        null as group_values,
        cells.label as group_label,
        cells.label,
        'person' as unit,
        cells.benchmark as total,
        -- The survey's errors are not independent, and go by `total_sources`.
        case when not settings.benchmarks_is_estimated then cells.benchmark_se end as se,
        0 as tolerance,
        1 as magnitude,
        false as has_negative_values,
        false as is_small_zone,
        cells.certainty_members as certainty_part,
        cells.certainty_members + cells.target * shares.share as reported_total
    from cells
    inner join shares on cells.cell_key = shares.cell_key
    cross join settings

    union all

    select
        groups.group_key + (select max(cells.cell_key) from cells) as control_key,
        groups.group_key,
        groups.control,
        groups.department,
        groups.group_values,
        groups.group_label,
        format(
            '`{}` for {} ({}, data row {})',
            groups.control, groups.group_label, groups.file, groups.row_number
        ) as label,
        groups.unit,
        groups.total,
        groups.se,
        groups.tolerance,
        groups.magnitude,
        groups.has_negative_values,
        groups.is_small_zone,
        coalesce(certainty.part, 0) as certainty_part,
        -- How much of a total of persons the missed members hold is not known.
        case when settings.calibration_adds_members and groups.unit = 'household' then groups.total
        end as reported_total
    from groups
    cross join settings
    left join certainty on groups.group_key = certainty.group_key

    union all by name

    select
        sizes.group_key + (select max(cells.cell_key) from cells) as control_key,
        sizes.group_key,
        {{ sizes_control() }} as control,
        sizes.department,
        [sizes.department, sizes.size_class] as group_values,
        format('department {}, household_size {}', sizes.department, sizes.size_class)
            as group_label,
        'the households of size ' || sizes.size_class as label,
        'household' as unit,
        0 as tolerance,
        1 as magnitude,
        false as has_negative_values,
        false as is_small_zone,
        0 as certainty_part
    from sizes
)

select * from totals
order by control_key
