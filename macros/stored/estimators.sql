{# The statements that store the estimation macros in a release. They keep to DuckDB 1.2's SQL:
   a later DuckDB stores `if` as a function that 1.2 lacks, so they use `case`. #}
{% macro stored_estimators() %}
    {% set query = 'select cast(variance_critical_value as varchar) from '
        ~ ref('census_weights', 'settings') %}
    {% if not execute %}{{ return([]) }}{% endif %}
    {% set critical_value = 'cast(' ~ text_literal(run_query(query)[0][0]) ~ ' as double)' %}
    {% set statements = [] %}
    {% for prefix, records in [('', 'weighted_persons'), ('household_', 'weighted_households')] %}
        {% for statistic, parameters, y, x in [
            ('total', 'expression', 'expression', '1'),
            ('mean', 'expression', 'expression', '1'),
            ('ratio', 'numerator_expression, denominator_expression',
                'numerator_expression', 'denominator_expression'),
        ] %}
            {% set statement %}
create macro estimate_{{ prefix }}{{ statistic }}(
    {{ parameters }}, domain := 'all', subset := true
) as table
{{ stored_estimator(records, y, x, statistic != 'total', critical_value) }}
            {% endset %}
            {% do statements.append(statement) %}
        {% endfor %}
    {% endfor %}
    {{ return(statements) }}
{% endmacro %}

{# The aliases beside the user's expressions begin with `_`, which no column of a release does. #}
{% macro stored_estimator(records, y, x, is_ratio, critical_value) -%}
{%- set tables = estimation_tables(in_release=true) -%}
{%- set variables = [{'key': 1, 'y': 'y', 'x': 'x', 'records': 'records'}]
    + ([{'key': 2, 'y': 'x', 'x': 'x', 'records': 'records'}] if is_ratio else []) -%}
with unit_values as (
    select
        household_key as _household_key,
        domain as _domain_value,
        nullif(cast({{ y }} as double), 'nan') as _y,
        nullif(cast({{ x }} as double), 'nan') as _x
    from {{ records }}
    where subset
),

household_totals as materialized (
    select
        _household_key as household_key,
        _domain_value as domain_value,
        sum(case when _y is null or _x is null then 0 else _y end) as y,
        sum(case when _y is null or _x is null then 0 else _x end) as x,
        count(_y + _x) as records,
        bool_and(_y >= 0 and _y <= _x or _y + _x is null) as is_share
    from unit_values
    group by _household_key, _domain_value
),

statistics as (
    select
        1 as statistic_key,
        1 as numerator,
        {{ 2 if is_ratio else 1 }} as base,
        {{ is_ratio }} as is_ratio,
        {{ '(select bool_and(is_share) from household_totals)' if is_ratio else 'false' }}
            as is_proportion
),

{{ moment_ctes('sums', 'household_totals', ['domain_value'], variables, tables) }},

{{ estimate_ctes(tables, critical_value) }}

select
    cast(estimates.domain_value as varchar) as domain_value,
    {{ estimate_columns('estimates') }}
from estimates
order by estimates.domain_value
{%- endmacro %}
