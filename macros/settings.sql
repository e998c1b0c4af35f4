{# The settings as a dictionary, for models whose shape depends on them. It is empty while dbt
   parses the project. A model that only needs a value joins the `settings` table instead. #}
{% macro census_settings() %}
    {% set relation = ref('census_weights', 'settings') %}
    {% if not execute %}{{ return({}) }}{% endif %}
    {{ return(fromjson(run_query('select settings_json from ' ~ relation).rows[0][0])) }}
{% endmacro %}
