{# Builds a table a range of household keys at a time, so that its joins and sorts fit in memory
   whatever the size of the country. The model calls `sliced()` once, and filters each of its large
   inputs with `in_slice`. Run on its own, its SQL gives the whole table. #}
{% macro sliced() %}
    {% set households = ref('census_weights', 'stg_households') %}
    {{- config(
        pre_hook='{{ census_weights.choose_slice(census_weights.slices()[0]) }}',
        post_hook='{{ census_weights.add_other_slices(sql) }}'
    ) -}}
{% endmacro %}

{% macro in_slice(key='household_key') -%}
    {{ key }} between coalesce(getvariable('first_key'), 1)
    and coalesce(getvariable('last_key'), 2147483647)
{%- endmacro %}

{# The first and last key of each slice. The widest join takes about 700 bytes a household. #}
{% macro slices() %}
    {% set query = "select coalesce(max(household_key), 1), "
        ~ "parse_formatted_bytes(current_setting('memory_limit')) // 700 from "
        ~ ref('census_weights', 'stg_households') %}
    {% if not execute %}{{ return([(1, 1)]) }}{% endif %}
    {% set last, size = run_query(query)[0].values() | map('int') %}
    {% set found = [] %}
    {% for first in range(1, last + 1, size) %}
        {% do found.append((first, [first + size - 1, last] | min)) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{% macro choose_slice(keys) -%}
    set variable first_key = {{ keys[0] }};
    set variable last_key = {{ keys[1] }};
{%- endmacro %}

{% macro add_other_slices(query) -%}
    {% for keys in slices()[1:] %}
    {{ choose_slice(keys) }}
    insert into {{ this }} by name (
        {{ query }}
    );
    {% endfor %}
    reset variable first_key;
    reset variable last_key;
{%- endmacro %}
