{# The rows of `indicator_plan` as dictionaries; none while dbt parses the project. #}
{% macro planned_indicators() %}
    {% set relation = ref('census_weights', 'indicator_plan') %}
    {% if not execute %}{{ return([]) }}{% endif %}
    {% set rows = [] %}
    {% for row in run_query(
        'select * from ' ~ relation ~ ' where indicator is not null order by numerator_key') %}
        {% do rows.append(row.dict()) %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}

{# The configured domains, each with whether the members of a household share its value. #}
{% macro planned_domains() %}
    {% set households = ref('census_weights', 'weighted_households') %}
    {% set names = census_settings().get('domains', []) %}
    {% set shared = adapter.get_columns_in_relation(households)
        | map(attribute='name') | map('lower') | list if names else [] %}
    {% set domains = [] %}
    {% for name in names %}
        {% do domains.append({'name': name, 'of_households': name | lower in shared}) %}
    {% endfor %}
    {{ return(domains) }}
{% endmacro %}

{# Household totals of the indicators of one unit, in the long form of `moment_ctes`. Numerators
   that are zero have no row, and a denominator that indicators share has its rows once. #}
{% macro indicator_values(indicators, records, domain_value) -%}
{%- set bases = indicators | unique(attribute='denominator_key') | list -%}
with unit_values as (
    select
        household_key as _household_key,
        {{ domain_value }} as _domain_value,
        {% for indicator in indicators -%}
        {{ indicator.value_sql }} as _{{ indicator.numerator_key }}{{ ',' if not loop.last }}
        {% endfor %}
    from {{ records }}
),

totals as materialized (
    select
        _household_key as household_key,
        cast(_domain_value as varchar) as domain_value,
        {% for indicator in indicators -%}
        sum(_{{ indicator.numerator_key }}) as v{{ indicator.numerator_key }},
        {% endfor -%}
        {% for base in bases -%}
        count(_{{ base.numerator_key }}) as v{{ base.denominator_key }}{{ ',' if not loop.last }}
        {% endfor %}
    from unit_values
    group by _household_key, _domain_value
)

{% for indicator in indicators %}
select
    {{ indicator.numerator_key }} as variable, domain_value, household_key,
    v{{ indicator.numerator_key }} as y, v{{ indicator.denominator_key }} as x
from totals
where v{{ indicator.numerator_key }} != 0
union all
{% endfor %}
{%- for base in bases %}
select
    {{ base.denominator_key }} as variable, domain_value, household_key,
    v{{ base.denominator_key }} as y, v{{ base.denominator_key }} as x
from totals
{{ 'union all' if not loop.last }}
{%- endfor %}
{%- endmacro %}
