{# `census-weights build --cluster` gives these to the nodes that python/census_weights/cluster/graph.py
   names. Each hands its compiled code to the workers, and gets a query of their files. #}
{% materialization on_workers, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {# Rows of households stay where they are. DuckDB plans better on a copy of the others. #}
    {% set is_large = 'household_key' in model.columns or 'household_id' in model.columns %}
    {% set relation = this.incorporate(type='view' if is_large else 'table') %}
    {% set slicing = config.meta_get('sliced') %}
    {% set contract = {} %}
    {% if config.get('contract').enforced %}
        {% do get_assert_columns_equivalent(compiled_code) %}
        {% for column in model.columns.values() %}
            {% do contract.update({column.name: column.data_type}) %}
        {% endfor %}
    {% endif %}
    {# The hooks of a sliced model only do the slicing, which the workers do here. #}
    {% if not slicing %}{{ run_hooks(pre_hooks) }}{% endif %}
    {% set rows = census_weights.rows_from_workers({
        'is_python': model.language == 'python',
        'contract': contract,
        'slices': census_weights.slices(slicing.reads_records) if slicing else [],
    }) %}
    {% call statement('main') %}create {{ relation.type }} {{ relation }} as {{ rows }}{% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% materialization test_on_workers, adapter='duckdb' %}
    {% set rows = census_weights.rows_from_workers({'is_test': true}) %}
    {% if should_store_failures() %}
        {% call statement() %}create table {{ this }} as {{ rows }}{% endcall %}
        {% do adapter.commit() %}
    {% endif %}
    {% call statement('main', fetch_result=true) %}
        {{ get_test_sql(rows, config.get('fail_calc'), config.get('warn_if'), config.get('error_if'), none) }}
    {% endcall %}
    {{ return({'relations': []}) }}
{% endmaterialization %}

{% macro rows_from_workers(how) %}
    {% set request = tojson(dict(how, name=model.name, code=compiled_code)) %}
    {% set answer = run_query('select on_workers(' ~ census_weights.text_literal(request) ~ ')')[0][0] %}
    {% if not answer.startswith('select') %}{% do exceptions.raise_database_error(answer) %}{% endif %}
    {{ return(answer) }}
{% endmacro %}
