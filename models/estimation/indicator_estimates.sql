{%- set tables = estimation_tables() -%}
{%- set person_totals = ref('census_weights', 'indicator_person_totals') -%}
{%- set variables = planned_variables(planned_indicators()) -%}
{%- set of_persons = variables | selectattr('unit', 'eq', 'person') | list -%}
{%- set country = {'name': 'all', 'column': 'domain_0', 'of_households': true} -%}
{%- set domains = [country] + planned_domains() -%}
{%- set shared = domains | selectattr('of_households') | map(attribute='column') | list -%}
{%- set personal = domains | rejectattr('of_households') | list if of_persons else [] -%}
{#- A variable's key is the plan's, plus `step` times the position of its domain. -#}
{%- set step = 100000 -%}

with plan as (select * from {{ ref('census_weights', 'indicator_plan') }}),

household_totals as not materialized (
    select
        *,
        'all' as domain_0
    from {{ ref('census_weights', 'indicator_household_totals') }}
),

-- One pass serves every domain that the members of a household share.
{{ moment_ctes(
    'shared', 'household_totals', shared, variables or [{'key': 0, 'y': 0, 'x': 0}], tables) }},

{% for domain in personal %}
{% set totals = person_totals if personal | length == 1
    else '(' ~ summed_variables(person_totals, [domain.column], of_persons) ~ ')' %}
{{ moment_ctes(domain.column, totals, [domain.column], of_persons, tables) }},
{% endfor %}

{% for sums, columns in {
    'strata': 'stratum, total, squares, products, records, households',
    'controls': 'control_key, regressed, levered',
}.items() %}
sums_{{ sums }} as materialized (
    {% for domain in domains if domain.of_households or personal %}
    {{ 'union all' if not loop.first }}
    select
        variable + {{ domains.index(domain) * step }} as variable,
        {{ domain.column }} as domain_value,
        {{ columns }}
    from {{ 'shared' if domain.of_households else domain.column }}_{{ sums }}
    {% endfor %}
),
{% endfor %}

domains (shift, domain) as (
    values
    {% for domain in domains -%}
    ({{ loop.index0 * step }}, {{ text_literal(domain.name) }}){{ ',' if not loop.last }}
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
