with plan as (select * from {{ ref('census_weights', 'indicator_plan') }}),

departments as (select * from {{ ref('census_weights', 'indicator_department_totals') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

totals as (
    select
        variable,
        sum(unweighted) as enumerated,
        sum(calibrated) as weighted
    from departments
    group by variable
),

omitted as (
    select
        {{ stable_sum('(weight - 1) * household_size') }} as persons,
        {{ stable_sum('weight - 1') }} as households
    from weights
),

counts as (
    select
        plan.*,
        coalesce(numerators.enumerated, 0) as enumerated_count,
        coalesce(numerators.weighted, 0) as weighted_count,
        bases.enumerated as enumerated_base,
        bases.weighted as weighted_base,
        round(if(plan.unit = 'person', omitted.persons, omitted.households), 6) as omitted
    from plan
    inner join totals as bases on plan.denominator_key = bases.variable
    left join totals as numerators on plan.numerator_key = numerators.variable
    cross join omitted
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
    {{ quotient('weighted_count - enumerated_count', 'omitted') }} as omitted_share
from counts
order by numerator_key
