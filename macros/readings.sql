{# The SQL that types and recodes an input depends on its file and on the user's mapping, so
   `input_readings` writes it. These macros put it into models, whose compiled code then shows it. #}

{# A row of `input_readings` as a dictionary, less its findings and labels. #}
{% macro input_reading(name) %}
    {% set found = input_readings_where('input = ' ~ text_literal(name)) %}
    {{ return(found[0] if found else {'query': 'select 1 as id', 'checks': '*', 'kept_columns': ['id']}) }}
{% endmacro %}

{% macro input_readings_where(condition) %}
    {% set readings, found = ref('census_weights', 'input_readings'), [] %}
    {% set query = 'select to_json(struct_pack(input, query, checks, kept_columns, checked_columns, '
        ~ 'place_codes, is_imputed)) from ' ~ readings ~ ' where ' ~ condition ~ ' order by input' %}
    {% for row in (run_query(query) if is_built(readings) else []) %}
        {% do found.append(fromjson(row[0])) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# The rows of a source of records, read where its file or its parsed copy lies. #}
{% macro records_of(name) -%}
    {%- do source('census_folder', name) -%}
    {%- set reading = input_reading(name) -%}
    select {{ reading.checks }}
    from ({{ reading.query }})
{%- endmacro %}

{% macro kept_columns(name) -%}
    {%- for column in input_reading(name).kept_columns -%}
    {{ quoted(column) }}{{ ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}

{# dbt finds what a Python model reads only where its code or its hooks spell that out, and
   `dbt.source` would look for a table. As a hook, this names the files that the model opens. #}
{% macro opens_files() %}
    {% for name in varargs %}{% do source('census_folder', name) %}{% endfor %}
{% endmacro %}

{% macro opens_every_input() %}
    {% do opens_files(
        'persons', 'households', 'benchmarks', 'base_population', 'department_totals',
        'demographic_components', 'segments', 'segment_neighbours', 'segment_shapes',
        'locality_benchmarks', 'omission_rates', 'pes', 'pes_households', 'pes_enumerations',
        'pes_persons', 'pes_person_enumerations', 'sex_ratios', 'administrative_persons',
        'direct_estimates', 'controls') %}
{% endmacro %}
