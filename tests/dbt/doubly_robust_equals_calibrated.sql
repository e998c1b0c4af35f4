with comparison as (select * from {{ ref('census_weights', 'estimator_comparison') }}),

convergence as (select * from {{ ref('census_weights', 'calibration_convergence') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

pairs as (
    select
        indicator,
        domain_value as department,
        min(total) filter (where estimator = 'doubly_robust') as doubly_robust,
        min(total) filter (where estimator = 'calibrated') as calibrated
    from comparison
    where domain = 'department'
    group by indicator, domain_value
)

select
    format(
        'The doubly robust total differs from the calibrated one for {}, though the distance is '
        || 'linear and no bound binds there. If the indicator divides by zero, wrap its divisor in '
        || 'nullif(..., 0).',
        {{ first_few("pairs.indicator || ' in department ' || pairs.department") }}
    ) || {{ rebuild_advice() }} as message
from pairs
inner join convergence on pairs.department = convergence.department
cross join settings
where
    settings.calibration_distance = 'linear' and not settings.calibration_adds_members
    and convergence.at_lower_bound + convergence.at_upper_bound = 0
    and {{ differs('pairs.doubly_robust', 'pairs.calibrated', '1e-7') }}
having count(*) > 0
