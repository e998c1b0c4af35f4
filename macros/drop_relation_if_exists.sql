{# Overrides dbt's macro, for this package's models only. After each model dbt drops its backup,
   which only a model that was there before has; a statement for nothing costs about 10 ms. #}
{% macro drop_relation_if_exists(relation) %}
    {% if relation is not none and load_cached_relation(relation) is not none %}
        {% do adapter.drop_relation(relation) %}
    {% endif %}
{% endmacro %}
