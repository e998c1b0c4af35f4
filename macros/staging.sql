{# An input, for a model that must wait until it is loaded. dbt cannot tell that a model makes
   the sources, so the dependency is stated here. #}
{% macro loaded_input(name) -%}
    {% set loader = ref('census_weights', 'input_readings') %}
    {{- return(source('census_input', name)) -}}
{%- endmacro %}

{# An input, for a model that must not run unless all inputs pass their checks. #}
{% macro checked_input(name) -%}
    {% set checks = ref('census_weights', 'input_problems') %}
    {{- return(source('census_input', name)) -}}
{%- endmacro %}

{# The standard columns of the inputs that could be opened, as {input: {column: description}}.
   `heading` is none for a column that the file lacks. Empty while dbt parses the project. #}
{% macro standard_columns() %}
    {% set relation = loaded_input('standard_columns') %}
    {% set found = {} %}
    {% for row in (run_query('select * from ' ~ relation) if execute else []) %}
        {% do found.setdefault(row['input'], {}).update({row['column_name']: row}) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# The names of an input's standard columns that its file lacks. #}
{% macro absent_columns(input) %}
    {% set columns = standard_columns().get(input, {}).values() %}
    {{ return(columns | rejectattr('heading') | map(attribute='column_name') | list) }}
{% endmacro %}

{# Every column but the loader's own and those named. Users' column names never meet Jinja. #}
{% macro users_columns(but=[]) -%}
    columns(lambda name: name[1] <> '_' and not list_contains({{ but | list }}, name))
{%- endmacro %}

{# `true` or `false` as a constant, so that DuckDB does not even plan the work of an absent input. #}
{% macro has_rows(relation) -%}
    {%- set rows = run_query('select 1 from ' ~ relation ~ ' limit 1') if execute else none -%}
    {{ 'true' if rows else 'false' }}
{%- endmacro %}
