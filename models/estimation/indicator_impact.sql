with plan as (select * from {{ ref('census_weights', 'indicator_plan') }}),

departments as (select * from {{ ref('census_weights', 'indicator_department_totals') }}),

totals as (
    select
        variable,
        sum(unweighted) as enumerated,
        sum(calibrated) as weighted
    from departments
    group by variable
),

counts as (
    select
        plan.*,
        coalesce(numerators.enumerated, 0) as enumerated_count,
        coalesce(numerators.weighted, 0) as weighted_count,
        bases.enumerated as enumerated_base,
        bases.weighted as weighted_base,
        -- The omitted who have a value, unless that is only the rounding error of the sums.
        case
            when abs(bases.weighted - bases.enumerated) > 1e-9 * bases.enumerated
                then bases.weighted - bases.enumerated
        end as omitted_base
    from plan
    inner join totals as bases on plan.denominator_key = bases.variable
    left join totals as numerators on plan.numerator_key = numerators.variable
)

select
    indicator,
    label,
    unit,
    is_proportion,
    enumerated_count,
    {{ quotient('enumerated_count', 'enumerated_base') }} as enumerated_share,
    weighted_count,
    {{ quotient('weighted_count', 'weighted_base') }} as weighted_share,
    weighted_count - enumerated_count as difference,
    (weighted_count - enumerated_count) / omitted_base as omitted_share
from counts
order by numerator_key
