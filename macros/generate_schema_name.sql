{# Schemas `census` and `census_checks`, without dbt's prefix. A host project keeps its own rule. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}
