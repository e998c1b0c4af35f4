with settings as (select * from {{ ref('census_weights', 'settings') }}),

households as (
    select
        min(correct_probability) < 1 as has_erroneous_records,
        coalesce(avg(household_size) filter (where not is_certainty), 1) as mean_household_size
    from {{ ref('census_weights', 'stage_one_weights') }}
)

select
    settings.variance_critical_value as critical_value,
    settings.variance_min_households as min_households,
    settings.variance_lonely_segment = 'grand_mean' as centres_lonely_strata,
    households.has_erroneous_records or (
        settings.benchmarks_is_estimated and exists (
            select 1 from {{ ref('census_weights', 'coverage_estimates') }} as coverage
            where coverage.erroneous > 0
        )
    ) as has_erroneous_records,
    households.mean_household_size
from settings
cross join households
