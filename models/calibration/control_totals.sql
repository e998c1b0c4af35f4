with targets as (select * from {{ ref('census_weights', 'control_targets') }}),

cells as (select * from {{ ref('census_weights', 'calibration_cells') }})

select
    targets.control_key,
    targets.control,
    targets.department,
    targets.group_label,
    targets.unit,
    targets.total,
    targets.se,
    targets.tolerance,
    targets.certainty_part,
    cast(cells.enumerated as double) as enumerated,
    cells.adjusted,
    cells.calibrated,
    cast(cells.rounded as double) as rounded,
    true as is_binding
from targets
inner join cells on targets.control_key = cells.cell_key
order by targets.control_key
