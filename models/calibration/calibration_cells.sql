with cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

controls as (select * from {{ ref('census_weights', 'household_controls') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

reached as (
    select
        controls.cell_key,
        count(*) as households,
        {{ stable_sum('weights.weight * controls.members') }} as calibrated,
        sum(weights.integer_weight * controls.members) as rounded
    from controls
    inner join weights on controls.household_key = weights.household_key
    group by controls.cell_key
)

select
    cells.department,
    cells.sex,
    cells.age_from,
    cells.age_to,
    cells.cell_key,
    cells.is_merged,
    coalesce(reached.households, 0) as households,
    cells.certainty_members,
    cells.benchmark,
    cells.enumerated,
    cells.certainty_members + cells.start_total as adjusted,
    cells.certainty_members + coalesce(reached.calibrated, 0) as calibrated,
    cast(cells.certainty_members + coalesce(reached.rounded, 0) as bigint) as rounded
from cells
left join reached on cells.cell_key = reached.cell_key
order by cells.cell_key
