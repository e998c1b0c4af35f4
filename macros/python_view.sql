{# A view whose query a Python model returns. It lets the users' own columns be read where they
   lie, without a copy and without their names meeting Jinja. #}
{% materialization python_view, adapter='duckdb', supported_languages=['python'] %}
    {% set relation = this.incorporate(type='view') %}
    {# Outside the transaction, since a Python model writes through a cursor of its own. #}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {% call statement('main', language='python') -%}
{{ compiled_code }}


def materialize(query, connection):
    connection.execute({{ ('create view ' ~ relation ~ ' as ') | tojson }} + query)
    {%- endcall %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
