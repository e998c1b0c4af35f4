{# A whole build starts from an empty database, so there is nothing to keep while a table is built.
   dbt's own way, under a scratch name and then renamed, takes longer than most models' SQL. It is
   still used for anything less plain, except by Python models, which dbt does not let delegate. #}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set existing = load_cached_relation(this) %}
    {% set extras = config.get('persist_docs') or config.get('grants') or config.get('indexes') %}
    {% if model.language == 'sql' and (existing or extras or not census_weights.is_root()) %}
        {{ return(dbt.materialization_table_duckdb()) }}
    {% endif %}
    {% set relation = this.incorporate(type='table') %}
    {# Outside the transaction, since a Python model writes through a cursor of its own. #}
    {% do drop_relation_if_exists(existing) %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks) }}
    {% call statement('main', language=model.language) -%}
        {{ duckdb__create_table_as(false, relation, compiled_code, model.language) }}
    {%- endcall %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
