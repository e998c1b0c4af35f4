{{ config(severity='warn') }}

select
    format(
        'The survey finds {:,.0f} persons left out of households that were counted, which is '
        || '{:.1f}% of the population. The weights make up for them by adding households, so there '
        || 'are too many, and too many small ones. Set `calibration.missed_members: survey`.',
        coverage.omitted_within_households,
        100 * coverage.omitted_within_households / coverage.population
    ) as message
from {{ ref('census_weights', 'coverage_estimates') }} as coverage
cross join {{ ref('census_weights', 'settings') }} as settings
where
    coverage.domain = 'all'
    and not settings.calibration_adds_members
    and coverage.omitted_within_households_ci_low > 0
    and coverage.omitted_within_households >= 0.002 * coverage.population
