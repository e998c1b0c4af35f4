-- depends_on: {{ ref('census_weights', 'quality_checks') }}
-- depends_on: {{ ref('census_weights', 'stg_households') }}
{%- set ranges = slices(reads_records=true) %}

select
    '' as kind,
    '' as name,
    '' as source,
    '' as descriptions,
    '' as slices
where false

{% for node in own_nodes('model', 'seed') if node.config.meta.get('published') %}
{%- set descriptions = {'': node.description | trim} -%}
{%- for column in node.columns.values() -%}
    {%- do descriptions.update({column.name: column.description | trim}) -%}
{%- endfor %}
union all
select
    'table' as kind,
    {{ text_literal(node.name) }} as name,
    {{ text_literal(node.relation_name) }} as source,
    {{ text_literal(tojson(descriptions)) }} as descriptions,
    {{ text_literal(tojson(ranges if node.name.startswith('weighted_') else [])) }} as slices
{% if node.config.meta.published == 'if_not_empty' %}
where exists (select 1 from {{ node.relation_name }})
{% endif %}
{% endfor %}

{% for statement in stored_estimators() + [stored_explanation()] %}
union all
select
    'macro' as kind,
    {{ text_literal(statement.split()[2].split('(')[0]) }} as name,
    {{ text_literal(statement) }} as source,
    null as descriptions,
    null as slices
{% endfor %}

{% for test in own_nodes('test') if not was_run(test) %}
union all
select
    'untested' as kind,
    {{ text_literal(test.name) }} as name,
    null as source,
    null as descriptions,
    null as slices
{% endfor %}
