{%- set is_sample = execute and invocation_args_dict.get('sample') -%}
{%- set weights = ref('census_weights', 'household_weights') -%}
{#- A cluster has joined the records already. -#}
{%- set kinds = own_nodes('model') | map(attribute='config.materialized') | list -%}
{%- set is_joined = 'on_workers' in kinds -%}
{%- set ranges = [] if is_joined else household_slices(weights, reads_records=true) -%}
{%- set weighted = {
    'weighted_households': 'count(*)', 'weighted_persons': 'sum(household_size)',
} -%}

-- The two weighted tables are joins of the users' records, which a test has counted against the
-- weights. Joining them again only to count them would take seconds.
with sizes as (
    {% for name in published_tables() -%}
    {%- set relation = ref('census_weights', name) %}
    select
        {{ text_literal(relation.identifier) }} as alias,
        {% if relation.identifier in weighted -%}
        (select {{ weighted[relation.identifier] }} from {{ weights }}) + count(*) as row_count
    from {{ relation }}
    where false
        {% else -%}
        count(*) as row_count
    from {{ relation }}
        {% endif -%}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

withheld as (
    {% for name in weighted -%}
    select
        '{{ name }}' as name,
        string_agg('"' || replace(column_name, '"', '""') || '"', ', ') as column_list
    from (describe {{ ref('census_weights', name) }})
    where {{ is_personal('column_name') }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

published (name, alias, source, descriptions, is_optional) as (
    values
    {% for node in own_nodes('model', 'seed')
        if node.name in published_tables() + ['quality_checks'] -%}
    {%- set descriptions = {'': node.description | trim} -%}
    {%- for column in node.columns.values() -%}
        {%- do descriptions.update({column.name: column.description | trim}) -%}
    {%- endfor %}
    (
        {{ text_literal(node.name) }},
        {{ text_literal(node.alias) }},
        {{ text_literal(node.relation_name) }},
        {{ text_literal(tojson(descriptions)) }},
        {{ node.name in published_tables('if_not_empty') }}
    ),
    {% endfor -%}
    (null, null, null, null, null)
),

macros (statement, position) as (
    values
    {% for statement in stored_estimators() + [stored_explanation()] -%}
    ({{ text_literal(statement) }}, {{ loop.index }}){{ ',' if not loop.last }}
    {% endfor %}
),

left_out (name) as (
    values
    {% for node in own_nodes('model', 'seed', 'test')
        if (is_sample or not was_run(node)) and node.config.materialized != 'ephemeral' -%}
    ({{ text_literal(node.name) }}),
    {% endfor -%}
    (null)
)

select
    'table' as kind,
    published.name,
    coalesce(
        '(select * exclude (' || withheld.column_list || ') from ' || published.source || ')',
        published.source
    ) as source,
    published.descriptions,
    case
        when published.name like 'weighted%' then {{ text_literal(tojson(ranges)) }}
        else '[]'
    end as slices,
    cast(sizes.row_count as bigint) as row_count,
    null as position
from published
left join sizes on published.alias = sizes.alias
left join withheld on published.name = withheld.name
where
    published.name is not null
    and not (published.is_optional and sizes.row_count is not distinct from 0)

union all by name

select
    'macro' as kind,
    regexp_extract(statement, 'create\s+macro\s+(\w+)', 1) as name,
    statement as source,
    position
from macros

-- Only tests read these. Counting them puts those tests, too, before the release.
{% for name in ['likely_missing_codes', 'publishing_problems'] %}
union all by name

select
    'findings' as kind,
    '{{ name }}' as name,
    count(*) as row_count
from {{ ref('census_weights', name) }}
{% endfor %}

union all by name

select
    'untested' as kind,
    cast(name as varchar) as name
from left_out
where name is not null
