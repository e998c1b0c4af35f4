{# The domains of the post-enumeration survey that are columns of the census other than department
   and sex, as (unit, column). A household's column is summed without reading its members. #}
{% macro surveyed_columns() %}
    {% set pes = ref('census_weights', 'stg_pes') %}
    {% set records = {
        'household': ref('census_weights', 'stg_household_records'),
        'person': ref('census_weights', 'stg_person_records'),
    } %}
    {% set found = [] %}
    {% set query = 'select distinct lower(trim(domain)) from ' ~ pes %}
    {% set domains = run_query(query).columns[0].values() if execute else [] %}
    {% for unit, relation in records.items() if domains %}
        {% for column in adapter.get_columns_in_relation(relation)
            if column.name | lower in domains
            and column.name | lower not in ('all', 'age_group', 'department', 'sex') %}
            {% do found.append((unit, column.name)) %}
        {% endfor %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# A code without its case, outer spaces and leading zeros, which spreadsheets do not keep. #}
{% macro loosely(code) -%}
    regexp_replace(lower(trim({{ code }})), '^0+(\d)', '\1')
{%- endmacro %}

{# The ages of a label such as 7, 25-34, 25 a 34, 65+ or 65 y más; null for any other text. #}
{% macro ages_in(label) -%}
    {%- set first = "try_cast(regexp_extract(" ~ label ~ ", '^(\\d{1,3})(\\D|$)', 1) as integer)" -%}
    generate_series({{ first }}, case
        when regexp_matches({{ label }}, '(?i)^\d+\D*(\+|m[aá]s|over|more|older)\D*$') then 150
        else try_cast(regexp_extract({{ label }}, '^(\d+\D+)?(\d{1,3})\D*$', 2) as integer)
    end)
{%- endmacro %}

{# `true` or `false` as a constant, so that DuckDB does not even plan the work of an absent input. #}
{% macro has_rows(relation) -%}
    {%- set rows = run_query('select 1 from ' ~ relation ~ ' limit 1') if execute else none -%}
    {{ 'true' if rows else 'false' }}
{%- endmacro %}
