with localities as (select * from {{ ref('census_weights', 'locality_factors') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

totals as (
    select
        localities.locality_key,
        {{ stable_sum('weights.weight') }} as calibrated,
        sum(weights.integer_weight) as rounded
    from weights
    inner join localities
        on
            weights.department = localities.department
            and weights.locality_id = localities.locality_id
    group by localities.locality_key
)

select
    localities.locality_key,
    localities.department,
    localities.locality_id,
    localities.target,
    localities.enumerated,
    localities.certainty_households
    + coalesce(localities.adjusted * localities.locality_factor, 0) as adjusted,
    coalesce(totals.calibrated, 0) as calibrated,
    cast(coalesce(totals.rounded, 0) as bigint) as rounded,
    {{ quotient('totals.calibrated', 'localities.target') }} - 1 as relative_gap,
    localities.is_bounded
from localities
left join totals on localities.locality_key = totals.locality_key
order by localities.locality_key
