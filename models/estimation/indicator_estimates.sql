with plan as (select * from {{ ref('census_weights', 'indicator_plan') }}),

domain_values as (
    select distinct value_key, domain, domain_value, department
    from {{ ref('census_weights', 'indicator_groups') }}
),

-- Here a variable is a numerator or denominator of the plan within one domain value.
variables as materialized (
    select
        row_number() over () as variable,
        value_key,
        variable as plan_key,
        sum(columns('total|_sum|squares|products|enumerated|households'))
    from {{ ref('census_weights', 'indicator_sums') }}
    where {{ in_slice('value_key') }}
    group by value_key, plan_key
),

keys as (select variable, value_key, plan_key from variables),

{% for name, model, keys, sums in [
    ('stratum_sums', 'indicator_sums', 'stratum, locality_control_key', 'total|variance_sum'),
    ('control_sums', 'indicator_control_sums', 'control_key', '_sum'),
    ('term_sums', 'indicator_term_sums', 'term_key', '_sum'),
] -%}
{{ name }} as materialized (
    select keys.variable, {{ keys }}, sum(columns('{{ sums }}'))
    from {{ ref('census_weights', model) }} as sums
    inner join keys on sums.value_key = keys.value_key and sums.variable = keys.plan_key
    where {{ in_slice('sums.value_key') }}
    group by all
),

{% endfor -%}

fractions as materialized (
    select
        plan.*,
        x.value_key,
        y.variable as numerator,
        x.variable as denominator,
        x.enumerated as records,
        x.total as weighted_records,
        coalesce(y.total, 0) as total,
        coalesce(y.households, 0) as households,
        coalesce(y.enumerated, 0) as enumerated,
        {{ linearised('y.record_squares', 'y.total / x.total', 'y.total') }} as squared_deviations,
        y.products,
        y.variance_products,
        {{ typical_household('y.variance_squares', 'y.variance_sum', "plan.unit = 'person'") }}
            as typical_household
    from plan
    inner join variables as x on plan.denominator_key = x.plan_key
    left join variables as y on plan.numerator_key = y.plan_key and x.value_key = y.value_key
),

pairs as materialized (
    select variable, variable as other, squares as design_product, variance_squares as product
    from variables

    union all

    select numerator, denominator, products, variance_products
    from fractions
    where numerator is not null
),

{{ covariance_ctes() }},

points as materialized (
    select
        fractions.indicator,
        fractions.label,
        fractions.unit,
        fractions.numerator_key,
        fractions.value_key,
        kinds.statistic,
        fractions.numerator as variable,
        case when kinds.is_mean then fractions.denominator end as denominator,
        case when not kinds.is_mean then fractions.denominator end as base,
        if(kinds.is_mean, nullif(fractions.weighted_records, 0), 1) as divisor,
        fractions.total / divisor as estimate,
        fractions.records,
        fractions.weighted_records,
        fractions.households,
        fractions.squared_deviations,
        kinds.is_mean and fractions.is_proportion as is_proportion,
        case when fractions.is_count and not kinds.is_mean then fractions.enumerated end
            as enumerated,
        fractions.typical_household,
        kinds.is_mean
    from fractions
    cross join (values ('total', false), ('mean', true)) as kinds (statistic, is_mean)
),

{{ error_ctes() }},

{{ interval_ctes(of_persons="errors.unit = 'person'") }},

{{ quality_ctes() }}

select
    estimates.indicator,
    estimates.label,
    estimates.unit,
    estimates.statistic,
    domain_values.domain,
    domain_values.domain_value,
    {{ estimate_columns() }},
    domain_values.department
from estimates
inner join domain_values on estimates.value_key = domain_values.value_key
order by
    estimates.numerator_key asc,
    min(estimates.value_key) over (partition by domain_values.domain) asc,
    estimates.statistic desc,
    estimates.value_key asc
