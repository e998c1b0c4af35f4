with cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

groups as (select * from {{ ref('census_weights', 'control_groups') }}),

contributions as (select * from {{ ref('census_weights', 'control_contributions') }}),

households as (select * from {{ ref('census_weights', 'stage_one_weights') }}),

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
        cell_key as control_key,
        null as group_key,
        'benchmarks' as control,
        department,
        null as group_values,
        label as group_label,
        label,
        'person' as unit,
        benchmark as total,
        benchmark_se as se,
        0 as tolerance,
        1 as magnitude,
        false as has_negative_values,
        false as is_small_zone,
        certainty_members as certainty_part
    from cells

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
        coalesce(certainty.part, 0) as certainty_part
    from groups
    left join certainty on groups.group_key = certainty.group_key
)

select
    *,
    total - certainty_part as target
from totals
order by control_key
