{# `census-weights build --cluster` gives these to the nodes whose `meta.partition` is by department.
   Each hands its compiled code to the workers, and gets a query of their files. #}
{% materialization on_workers, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {# Rows of households stay where they are. DuckDB plans better on a copy of the others. #}
    {% set is_large = 'household_key' in model.columns or 'household_id' in model.columns %}
    {% set relation = this.incorporate(type='view' if is_large else 'table') %}
    {% set adds = config.meta_get('partition').get('adds') %}
    {% set contract = {} %}
    {% if config.get('contract').enforced %}
        {% do get_assert_columns_equivalent(compiled_code) %}
        {% for column in model.columns.values() %}
            {% do contract.update({column.name: column.data_type}) %}
        {% endfor %}
    {% endif %}
    {{ run_hooks(pre_hooks) }}
    {% set rows = census_weights.rows_from_workers({
        'is_python': model.language == 'python',
        'contract': contract,
        'slices': census_weights.slices_of_model(),
    }) %}
    {% call statement('main') -%}
        create {{ relation.type }} {{ relation }} as
        {{ census_weights.added_up('(' ~ rows ~ ')', adds) if adds else rows }}
    {%- endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% materialization test_on_workers, adapter='duckdb' %}
    {% set rows = census_weights.rows_from_workers({'is_test': true}) %}
    {% call statement() %}create table {{ this }} as {{ rows }}{% endcall %}
    {% do adapter.commit() %}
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
