with households as (select * from {{ ref('census_weights', 'stage_one_weights') }}),

localities as (select * from {{ ref('census_weights', 'locality_factors') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    format(
        'Department {}: {} household(s) have a non-response weight that is missing, below the '
        || 'chance of a correct enumeration (1 except under `survey`) or above '
        || 'propensity.weight_cap.',
        households.department,
        count(*)
    ) || {{ rebuild_advice() }} as message
from households
cross join settings
where
    {{ is_outside(
        'households.nonresponse_weight',
        'least(households.correct_probability, 1) * (1 - 1e-12)',
        'case when settings.propensity_obeys_cap then settings.propensity_weight_cap end'
    ) }}
group by households.department

union all

select
    format(
        'locality_benchmarks: locality {} of department {} gets a factor of {}, which is not '
        || 'positive or is outside locality.factor_bounds. Check its `households` against its {} '
        || 'certainty units, or set locality.factor_bounds.',
        localities.locality_id,
        localities.department,
        coalesce(localities.locality_factor, 'nan'),
        localities.certainty_households
    ) as message
from localities
cross join settings
where
    localities.adjusted is not null
    and {{ is_outside(
        'localities.locality_factor',
        'greatest(settings.locality_factor_bounds_lower, 1e-12)',
        'settings.locality_factor_bounds_upper'
    ) }}
