{# Each macro selects rows of input_offending_rows. `columns` is one input of standard_columns(). #}

{% macro key_columns(columns) %}
    {{ return(columns.values() | selectattr('is_key') | selectattr('heading')
        | map(attribute='column_name') | list) }}
{% endmacro %}

{# How a message points to a row: by its key as written or, where that is empty, its position. #}
{% macro row_key(columns) -%}
    coalesce(
        nullif(concat_ws(' ', null
            {%- for name in key_columns(columns) %}, coalesce(_given_{{ name }}, {{ quoted(name) }}::varchar)
            {%- endfor %}), ''),
        'data row ' || _row,
        'a row with no key'
    )
{%- endmacro %}

{# Cells that cannot be read, or are empty and may not be: one scan for all columns. #}
{% macro faulty_cells(input, columns) -%}
    {%- set faults = {} -%}
    {%- for name, column in columns.items() if column['heading'] -%}
        {%- set if_given = column['may_be_empty'] -%}
        {%- do faults.update({name: '(' ~ quoted(name) ~ ' is null'
            ~ (' and _given_' ~ name ~ ' is not null)' if if_given else ')')}) -%}
    {%- endfor -%}
    select
        '{{ input }}' as input,
        _file as file,
        cell.name as column_name,
        case when cell.given is null then 'empty' else 'unreadable' end as problem,
        row_key,
        cell.given as value
    from (
        select
            _file,
            {{ row_key(columns) }} as row_key,
            unnest([
                {%- for name, fault in faults.items() %}
                    {'name': '{{ name }}', 'given': _given_{{ name }}, 'is_faulty': {{ fault }}},
                {%- endfor %}
            ]) as cell
        from {{ loaded_input(input) }}
        where not _is_total and ({{ faults.values() | join(' or ') }})
    )
    where cell.is_faulty
{%- endmacro %}

{# Keys that more than one row has. Rows whose key cannot be read are reported as such instead. #}
{% macro repeated_keys(input, columns, keys, among='true') -%}
    select
        '{{ input }}' as input,
        {{ text_literal((columns.values() | first)['file']) }} as file,
        '{{ keys | select('in', columns) | reject('eq', 'age_to') | list | last or 'omission_rate' }}' as column_name,
        'repeated' as problem,
        concat_ws(' ', {{ keys | map('replace', 'age_to', 'nullif(age_to, age)') | join(', ') }}) as row_key,
        count(*) || ' rows' as value
    from {{ loaded_input(input) }}
    where
        not _is_total and {{ among }}
        {%- for name in keys if name in columns and not columns[name]['may_be_empty'] %}
            and {{ name }} is not null
        {%- endfor %}
    group by {{ keys | join(', ') }}
    having count(*) > 1
{%- endmacro %}
