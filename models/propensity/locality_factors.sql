with households as (select * from {{ ref('census_weights', 'household_propensities') }}),

benchmarks as (select * from {{ ref('census_weights', 'stg_locality_benchmarks') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

by_weight as (
    select
        households.department,
        households.locality_id,
        households.is_certainty,
        -- Under a regression hardly two weights are alike, and sorting them all would be slow.
        case
            when not settings.propensity_takes_covariates then households.nonresponse_weight
        end as common_weight,
        count(*) as households,
        {{ stable_sum('households.nonresponse_weight') }} as total_weight
    from households
    inner join benchmarks
        on
            households.department = benchmarks.department
            and households.locality_id = benchmarks.locality_id
    cross join settings
    group by all
),

-- Summed in a fixed order, so that the factor is the same to the last bit in every run.
counted as (
    select
        department,
        locality_id,
        sum(households) as enumerated,
        sum(households) filter (where is_certainty) as certainty,
        sum(coalesce(households * common_weight, total_weight) order by common_weight)
        filter (where not is_certainty) as adjusted
    from by_weight
    group by department, locality_id
),

targets as (
    select
        benchmarks.department,
        benchmarks.locality_id,
        benchmarks.households as benchmark,
        benchmarks.previous_census_households,
        {{ held_within(
            'benchmarks.households',
            'settings.locality_growth_bounds_lower * benchmarks.previous_census_households',
            'settings.locality_growth_bounds_upper * benchmarks.previous_census_households'
        ) }} as target,
        cast(coalesce(counted.enumerated, 0) as bigint) as enumerated,
        cast(coalesce(counted.certainty, 0) as bigint) as certainty_households,
        counted.adjusted
    from benchmarks
    left join counted
        on
            benchmarks.department = counted.department
            and benchmarks.locality_id = counted.locality_id
    cross join settings
),

factors as (
    select
        *,
        (target - certainty_households) / adjusted as unbounded_factor
    from targets
),

bounded as (
    select
        factors.*,
        {{ held_within(
            'factors.unbounded_factor',
            'settings.locality_factor_bounds_lower',
            'settings.locality_factor_bounds_upper'
        ) }} as locality_factor
    from factors
    cross join settings
)

select
    cast(row_number() over (order by department, locality_id) as integer) as locality_key,
    department,
    locality_id,
    benchmark,
    previous_census_households,
    target,
    enumerated,
    certainty_households,
    adjusted,
    unbounded_factor,
    locality_factor,
    coalesce(locality_factor != unbounded_factor, false) as is_bounded
from bounded
order by department, locality_id
