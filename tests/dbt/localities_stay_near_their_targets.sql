{{ config(severity='warn') }}

with drifted as (
    select
        *,
        department || '/' || locality_id as locality
    from {{ ref('census_weights', 'locality_totals') }}
    where
        enumerated > 0 and not is_bounded
        and abs(calibrated - target) > greatest(0.05 * target, 10)
)

select
    format(
        'Calibration took {} localities more than 5% off their targets; {} ends at {:.0f} '
        || 'households for a target of {:.0f}. The locality counts and the population benchmarks '
        || 'disagree; see `locality_totals`. To hold the counts, give them as `controls` by '
        || 'department and locality_id.',
        count(*),
        first(locality order by abs(relative_gap) desc, locality_key asc),
        first(calibrated order by abs(relative_gap) desc, locality_key asc),
        first(target order by abs(relative_gap) desc, locality_key asc)
    ) as message
from drifted
having count(*) > 0
