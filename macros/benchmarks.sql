{# An age range as people write it: 7, 5-9, 80+. #}
{% macro benchmark_age_label(age_from, age_to) -%}
    case
        when {{ age_to }} is null then {{ age_from }} || '+'
        when {{ age_to }} = {{ age_from }} then {{ age_from }}::varchar
        else {{ age_from }} || '-' || {{ age_to }}
    end
{%- endmacro %}

{# One series of ages in a message. A national table has no department. #}
{% macro benchmark_series_label(department='department', sex='sex') -%}
    coalesce('department ' || {{ department }} || ', ', '') || {{ sex }}
{%- endmacro %}

{# An aggregate: the first few of `text` in a message, and how many were left out. #}
{% macro benchmark_examples(text, order_by, shown=5) -%}
    array_to_string(list({{ text }} order by {{ order_by }})[:{{ shown }}], '; ')
    || case when count(*) > {{ shown }} then '; and ' || (count(*) - {{ shown }}) || ' more' else '' end
{%- endmacro %}

{# The department that a row without one stands for: the census's only one, or else null. #}
{% macro department_or_only(department) -%}
    coalesce({{ department }}, (
        select min(households.department)
        from {{ ref('census_weights', 'stg_households') }} as households
        having min(households.department) = max(households.department)
    ))
{%- endmacro %}
