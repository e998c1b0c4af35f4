select
    cell_key as control_key,
    'benchmarks' as control,
    department,
    label as group_label,
    'person' as unit,
    benchmark as total,
    cast(null as double) as se,
    cast(0 as double) as tolerance,
    cast(certainty_members as double) as certainty_part,
    target
from {{ ref('census_weights', 'calibration_targets') }}
order by control_key
