{# This package's enabled nodes of the given types, by name; none while dbt parses the project. #}
{% macro own_nodes() %}
    {% if not execute %}{{ return([]) }}{% endif %}
    {{ return(graph.nodes.values()
        | selectattr('package_name', 'eq', 'census_weights')
        | selectattr('resource_type', 'in', varargs)
        | sort(attribute='name') | list) }}
{% endmacro %}

{# Whether the running command is a `dbt build` that includes the node. #}
{% macro was_run(node) %}
    {{ return(flags.WHICH == 'build' and node.unique_id in selected_resources) }}
{% endmacro %}

{# Whether a macro may query the relation: not while dbt parses, nor if it compiles before a build. #}
{% macro is_built(relation) %}
    {{ return(execute and (flags.WHICH in ('build', 'run') or load_relation(relation) is not none)) }}
{% endmacro %}
