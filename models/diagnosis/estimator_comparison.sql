with plan as (select * from {{ ref('census_weights', 'indicator_plan') }}),

donated as (select * from {{ ref('census_weights', 'indicator_donated_totals') }}),

departments as (select * from {{ ref('census_weights', 'indicator_department_totals') }}),

coefficients as (select * from {{ ref('census_weights', 'outcome_coefficients') }}),

donations as (select * from {{ ref('census_weights', 'hot_deck_donations') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

observed as (
    select * from departments
    where (select settings.diagnosis_compare_estimators from settings)
),

-- The outcome model is linear, so its predictions are summed control by control.
predicted as (
    select
        department,
        variable,
        sum(enumerated_gap * unweighted_coefficient) as omitted,
        sum(start_gap * weighted_coefficient) as remainder
    from coefficients
    group by department, variable
),

modelled as (
    select
        observed.department,
        observed.variable,
        observed.unweighted,
        observed.inverse_probability,
        observed.unweighted + coalesce(predicted.omitted, 0) as model_based,
        observed.started + coalesce(predicted.remainder, 0) as doubly_robust,
        observed.calibrated
    from observed
    left join predicted
        on observed.department = predicted.department and observed.variable = predicted.variable
),

methods as (select distinct method from donations),

{% set estimators = [
    'unweighted', 'inverse_probability', 'model_based', 'doubly_robust', 'calibrated'
] -%}
by_department as (
    {% for estimator in estimators -%}
    select
        department,
        variable,
        '{{ estimator }}' as estimator,
        {{ loop.index }} as position,
        {{ estimator }} as total,
        unweighted as enumerated
    from modelled
    union all
    {% endfor -%}
    select
        observed.department,
        observed.variable,
        methods.method as estimator,
        {{ estimators | length + 1 }} as position,
        observed.unweighted + coalesce(donated.total, 0) as total,
        observed.unweighted as enumerated
    from observed
    cross join methods
    left join donated
        on
            methods.method = donated.method
            and observed.department = donated.department
            and observed.variable = donated.variable
),

totals as (
    select
        department,
        variable,
        estimator,
        position,
        sum(total) as total,
        sum(enumerated) as enumerated
    from by_department
    group by variable, estimator, position, rollup (department)
),

estimates as (
    select
        plan.indicator,
        plan.label,
        plan.numerator_key,
        bases.department,
        bases.estimator,
        bases.position,
        coalesce(numerators.total, 0) as total,
        bases.total as base,
        {{ quotient('coalesce(numerators.enumerated, 0)', 'bases.enumerated') }} as enumerated_mean,
        coalesce(numerators.total - numerators.enumerated, 0) as omitted_total,
        case
            when abs(bases.total - bases.enumerated) > 1e-9 * bases.enumerated
                then bases.total - bases.enumerated
        end as omitted_base
    from plan
    inner join totals as bases on plan.denominator_key = bases.variable
    left join totals as numerators
        on
            plan.numerator_key = numerators.variable
            and bases.estimator = numerators.estimator
            and bases.department is not distinct from numerators.department
)

select
    indicator,
    label,
    if(department is null, 'all', 'department') as domain,
    coalesce(department, 'all') as domain_value,
    estimator,
    total,
    {{ quotient('total', 'base') }} as mean,
    {{ quotient('omitted_base', 'base') }} as omission_rate,
    omitted_total / omitted_base as omitted_mean,
    enumerated_mean - omitted_mean as gap,
    omission_rate * gap as unweighted_bias
from estimates
order by numerator_key, department nulls first, position, estimator
