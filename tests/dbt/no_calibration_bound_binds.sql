{{ config(severity='warn') }}

select
    format(
        '{} household(s) are held at a lower calibration bound and {} at an upper one, in '
        || 'department(s) {}. The benchmarks are still met; check those of their cells, or widen '
        || 'calibration.g_bounds and calibration.weight_bounds.',
        sum(at_lower_bound),
        sum(at_upper_bound),
        {{ first_few('department') }}
    ) as message
from {{ ref('census_weights', 'calibration_convergence') }}
where at_lower_bound + at_upper_bound > 0
having count(*) > 0
