{%- set tables = estimation_tables() -%}
{#- Here a variable's key is the plan's, plus `step` times the position of its domain. -#}
{%- set step = 100000 -%}

with plan as (select * from {{ ref('census_weights', 'indicator_plan') }}),

sums as not materialized (
    select * replace (variable + {{ step }} * domain_position as variable)
    from {{ ref('census_weights', 'indicator_sums') }}
),

sums_strata as not materialized (
    select * from sums
    where stratum is not null
),

sums_controls as (
    select * from sums
    where control_key is not null
),

domains (shift, domain) as (
    values
    {% for name in ['all'] + census_settings().get('domains', []) -%}
    ({{ loop.index0 * step }}, {{ text_literal(name) }}){{ ',' if not loop.last }}
    {% endfor %}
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
    tables, '(select variance_critical_value from ' ~ ref('census_weights', 'settings') ~ ')') }}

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
