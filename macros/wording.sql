{# An aggregate: the first five of a group's labels, for a message. #}
{% macro first_few(label) -%}
    array_to_string(min(cast({{ label }} as varchar), 5), ', ')
    || case when count(*) > 5 then ', ...' else '' end
{%- endmacro %}

{% macro cell_label(cell) -%}
    case {{ cell }}.sex when 'all' then 'both sexes' else {{ cell }}.sex end
    || ' aged ' || {{ cell }}.age_from || case
        when {{ cell }}.age_to is null then '+'
        when {{ cell }}.age_to > {{ cell }}.age_from then '-' || {{ cell }}.age_to
        else ''
    end
{%- endmacro %}

{# The remedy where a test fails that no input can make fail. #}
{% macro rebuild_advice() -%}
    ' Run a whole `dbt build` again; if this stays, report it as a fault of census-weights.'
{%- endmacro %}
