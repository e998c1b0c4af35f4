{# Stops, with a sentence, a command that could only give a raw error or ignore its settings. #}
{% macro prepare_run() %}
    {% if not execute or flags.WHICH not in ('build', 'run') %}{{ return('') }}{% endif %}
    {% set chosen = {} %}
    {% for node in own_nodes('model') if node.unique_id in selected_resources %}
        {% do chosen.update({node.name: node}) %}
    {% endfor %}
    {% if chosen and flags.EMPTY %}
        {% do refuse('census_weights cannot be built with --empty: its models take their shape '
            ~ 'from the settings and inputs. `census-weights check DIR` is the quick dry run; in '
            ~ 'another project, add `--exclude package:census_weights+`. Nothing was changed.') %}
    {% endif %}
    {% if not chosen or 'build_context' in chosen %}{{ return('') }}{% endif %}
    {% set node = graph.nodes['model.census_weights.build_context'] %}
    {% if not adapter.get_relation(node.database, node.schema, node.alias) %}{{ return('') }}{% endif %}
    {% set overrides = text_literal(requested_overrides()) %}
    {% if 'settings' in chosen %}
        {{ return('update ' ~ node.relation_name ~ ' set overrides = ' ~ overrides) }}
    {% endif %}
    {% if run_query('from ' ~ node.relation_name ~ ' where overrides != ' ~ overrides) | length %}
        {% do refuse('The variables of this command are not those that the tables before the '
            ~ 'selection were built with, so they would be ignored. Give the same --vars as then, '
            ~ 'or select `settings+`. Nothing was changed.') %}
    {% endif %}
    {{ return('') }}
{% endmacro %}

{% macro refuse(sentence) %}
    {% do exceptions.raise_compiler_error(with_folder(sentence)) %}
{% endmacro %}

{# A hook of `settings`. Alone, the plugin sets DuckDB up; in another project's database, only what
   the user asked for is set. #}
{% macro limit_host_database() %}
    {% if not execute or is_root() %}{{ return('') }}{% endif %}
    {% set threads, memory = run_query('select threads, memory_limit from ' ~ this)[0].values() %}
    {% if threads %}set global threads = {{ threads }};{% endif %}
    {% if memory %}set global memory_limit = {{ text_literal(memory) }};{% endif %}
{% endmacro %}

{# A hook of the first model of the weighting. dbt would go on with all that does not read a faulty
   expression, and so tell of it only at the end. #}
{% macro stop_at_faulty_expressions() %}
    {% set query = "select table_name from duckdb_tables() where schema_name = 'census_checks'" %}
    {% set stored = run_query(query).columns[0].values() if execute and is_root() else [] %}
    {% for test in own_nodes('test') if test.alias in stored and was_run(test)
        and test.name.endswith(('_can_be_computed', 'domains_are_columns'))
        and test.config.severity | lower == 'error' %}
    select error({{ text_literal(early_stop()) }}) from {{ test.relation_name }};
    {% endfor %}
{% endmacro %}

{% macro early_stop() %}{{ return('Not weighted, since a test of the expressions failed.') }}{% endmacro %}
