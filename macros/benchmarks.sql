{# Opens a label in a message. A national table has no department. #}
{% macro department_prefix(table) -%}
    coalesce('department ' || {{ table }}.department || ' ', '')
{%- endmacro %}

{# The department that a row without one stands for: the census's only one, or else null.
   Keys run in the order of the departments, so the first and the last household tell. #}
{% macro department_or_only(department) -%}
    coalesce({{ department }}, (
        select min(households.department)
        from {{ ref('census_weights', 'stg_households') }} as households
        where households.household_key in (
            1, (select count(*) from {{ ref('census_weights', 'stg_households') }})
        )
        having min(households.department) = max(households.department)
    ))
{%- endmacro %}

{# The standard error of a `share` of a total. The parts divide the variance as they divide the
   persons, so that as independent errors they add up to the total's again. #}
{% macro se_of_part(se, share) -%}
    {{ se }} * sqrt({{ share }})
{%- endmacro %}

{# For the models in a source's own folder. All others ask what seeds/benchmark_sources.csv says. #}
{% macro is_benchmark_source(name) -%}
    (select chosen.benchmarks_source from {{ ref('census_weights', 'settings') }} as chosen) = '{{ name }}'
{%- endmacro %}
