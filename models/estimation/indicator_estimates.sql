{%- set tables = estimation_tables() -%}
{%- set persons = ref('census_weights', 'weighted_persons') -%}
{%- set of_persons = planned_indicators() | selectattr('unit', 'eq', 'person') | list -%}
{%- set domains = planned_domains() -%}
{#- A variable's key is the plan's, plus `step` times the position of its domain. -#}
{%- set step = 100000 -%}

with plan as (select * from {{ ref('census_weights', 'indicator_plan') }}),

national as not materialized (select * from {{ ref('census_weights', 'household_indicators') }}),

households as not materialized (select * from {{ ref('census_weights', 'weighted_households') }}),

domains as (
    select
        0 as shift,
        'all' as domain
    {% for domain in domains %}
    union all
    select
        {{ loop.index * step }} as shift,
        {{ text_literal(domain.name) }} as domain
    {% endfor %}
),

domain_values as not materialized (
    select
        variable,
        'all' as domain_value,
        household_key,
        y,
        x
    from national

    {% for domain in domains %}
    {% if domain.of_households and domain.name != 'department' %}
    union all

    select
        national.variable + {{ loop.index * step }} as variable,
        cast(households.{{ quoted(domain.name) }} as varchar) as domain_value,
        national.household_key,
        national.y,
        national.x
    from national
    inner join households on national.household_key = households.household_key
    {% elif of_persons and not domain.of_households %}
    union all

    select
        variable + {{ loop.index * step }} as variable,
        domain_value,
        household_key,
        y,
        x
    from ({{ indicator_values(of_persons, persons, quoted(domain.name)) }})
    {% endif %}
    {% endfor %}
),

household_values as not materialized (
    select
        *,
        x as records
    from domain_values
),

{{ moment_ctes(tables) }},

-- Strata and controls lie within departments, so the country's sums serve the departments too.
all_stratum_sums as materialized (
    select * from stratum_sums
    union all
    select
        stratum_sums.* replace (
            stratum_sums.variable + domains.shift as variable, strata.department as domain_value
        )
    from stratum_sums
    inner join {{ tables.variance_strata }} as strata on stratum_sums.stratum = strata.stratum
    inner join domains on domains.domain = 'department' and stratum_sums.variable < {{ step }}
),

all_control_sums as (
    select * from control_sums
    union all
    select
        control_sums.* replace (
            control_sums.variable + domains.shift as variable, matrices.department as domain_value
        )
    from control_sums
    inner join {{ tables.variance_matrices }} as matrices
        on control_sums.control_key = matrices.row_key and matrices.kind = 'control'
    inner join domains on domains.domain = 'department' and control_sums.variable < {{ step }}
),

statistics as materialized (
    select
        2 * (domains.shift + plan.numerator_key) + cast(kinds.is_ratio as integer) as statistic_key,
        plan.indicator,
        plan.label,
        plan.unit,
        kinds.statistic,
        domains.domain,
        domains.shift + plan.numerator_key as numerator,
        domains.shift + plan.denominator_key as base,
        kinds.is_ratio,
        kinds.is_ratio and plan.is_proportion as is_proportion
    from plan
    cross join domains
    cross join (values ('total', false), ('mean', true)) as kinds (statistic, is_ratio)
),

{{ estimate_ctes(
    tables,
    '(select variance_critical_value from ' ~ ref('census_weights', 'settings') ~ ')',
    'all_stratum_sums',
    'all_control_sums'
) }}

select
    statistics.indicator,
    statistics.label,
    statistics.unit,
    statistics.statistic,
    statistics.domain,
    estimates.domain_value,
    {{ estimate_columns('estimates') }}
from estimates
inner join statistics on estimates.statistic_key = statistics.statistic_key
order by
    statistics.numerator % {{ step }},
    statistics.statistic_key,
    try_cast(estimates.domain_value as double),
    estimates.domain_value
