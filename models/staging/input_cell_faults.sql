{{ config(materialized='ephemeral') }}

{#- The checks that apply to every input, written out for those that are present. -#}
{%- set inputs = standard_columns() -%}
{%- set options = census_settings().get('inputs', {}) %}

select
    null::varchar as input,
    null::varchar as file,
    null::varchar as column_name,
    null::varchar as problem,
    null::varchar as row_key,
    null::varchar as value
where false

{% for input, columns in inputs.items() %}
    {% set keys = key_columns(columns) %}
    {% set is_whole = not columns.values() | selectattr('is_refused') | list %}
    union all
    {{ faulty_cells(input, columns) }}

    {% if not is_whole or input in ('households', 'segment_neighbours', 'segment_shapes') %}
    {% elif input == 'persons' %}
        {% if 'person_id' in keys %}
            union all
            {{ repeated_keys(input, columns, keys, among="household_id is not null and "
                ~ "person_id is not null and source is distinct from 'administrative'") }}
        {% endif %}
    {% elif 'age_to' in columns %}
        union all
        {{ repeated_keys(input, columns, keys | reject('eq', 'age_to') | list + ['age_to']) }}
    {% else %}
        union all
        {{ repeated_keys(input, columns, keys or ['_class']) }}
    {% endif %}

    {% if is_whole and 'population' in columns and options[input].check_totals %}
        {% set by_department %}
            select
                rowid as cell, _file, department, null::varchar as sex, population,
                case when not _is_total then 0 end as age, null::integer as age_to,
                999 as last_age, _is_total as is_sum
            from {{ loaded_input(input) }}
        {% endset %}
        union all
        select '{{ input }}', _file, 'population', 'wrong_total', row_key, value
        from (
            {{ wrong_totals(population_rows(loaded_input(input)) if 'age' in columns else by_department) }}
        )
    {% endif %}
{% endfor %}
