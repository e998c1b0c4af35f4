{# The domains of the post-enumeration survey that are columns of the census other than department
   and sex, as {unit: [column]}. A household's column is summed without reading its members. #}
{% macro surveyed_columns(records) %}
    {% set query = 'select distinct domain from ' ~ ref('census_weights', 'stg_pes') %}
    {% set domains = run_query(query).columns[0].values() if execute else [] %}
    {% set found = {} %}
    {% for unit, relation in records.items() if domains %}
        {% for column in adapter.get_columns_in_relation(relation) if column.name in domains
            and column.name not in ('all', 'age_group', 'department', 'sex') %}
            {% do found.setdefault(unit, []).append(column.name) %}
        {% endfor %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# The grouping sets of one query that counts by each of `columns` in turn, and the two columns
   that say which set a row belongs to. #}
{% macro each_in_turn(relation, columns) -%}
    grouping sets (
        {%- for column in columns %}{{ relation }}.{{ quoted(column) }}{{ ', ' if not loop.last }}
        {%- endfor -%}
    )
{%- endmacro %}

{% macro domain_and_value(relation, columns) -%}
    case
        {% for column in columns -%}
        when grouping({{ relation }}.{{ quoted(column) }}) = 0 then {{ text_literal(column) }}
        {% endfor -%}
    end as domain,
    coalesce(
        {%- for column in columns %}
        cast({{ relation }}.{{ quoted(column) }} as varchar){{ ',' if not loop.last }}
        {%- endfor %}
    ) as value
{%- endmacro %}

{# The administrative rows, with their value of each surveyed column: their own, under its name or
   the name it was given on meeting a column of the households, or else their household's. #}
{% macro administrative_records(persons, households, surveyed) -%}
    {%- set own = adapter.get_columns_in_relation(persons) | map(attribute='name') | list -%}
    select
        {%- for column in surveyed.values() | sum(start=[]) %}
        coalesce(
            {% for name in (column, column ~ '_input') if name in own -%}
            cast(persons.{{ quoted(name) }} as varchar),
            {% endfor -%}
            {{ 'cast(households.' ~ quoted(column) ~ ' as varchar)'
                if column in surveyed.get('household', []) else 'null' }}
        ) as {{ quoted(column) }}{{ ',' if not loop.last }}
        {%- endfor %}
    from {{ persons }} as persons
    left join {{ households }} as households on persons.household_id = households.household_id
    where persons.source = 'administrative'
{%- endmacro %}

{# A code without its case, outer spaces and leading zeros, which spreadsheets do not keep. #}
{% macro loosely(code) -%}
    regexp_replace(lower(trim({{ code }})), '^0+(\d)', '\1')
{%- endmacro %}
