{%- set tables = {
    'household': ref('census_weights', 'weighted_households'),
    'person': ref('census_weights', 'weighted_persons'),
} -%}
{%- set request -%}
with {{ label_ctes() }}

select given_labels.column_name, sources.column_name, greatest(sources.unit, targets.unit)
from given_labels
inner join record_columns as targets on given_labels.column_name = targets.column_name
inner join record_columns as sources on lower(given_labels.values_from) = lower(sources.column_name)
{%- endset -%}
{%- set pairs = run_query(request).rows if is_built(tables.person) else [] -%}

with pairs as (
    select
        '' as column_name,
        '' as source_column,
        '' as department,
        '' as code,
        '' as label
    where false
    {% for column, source, unit in pairs %}
    union all

    select distinct
        {{ text_literal(column) }},
        {{ text_literal(source) }},
        department,
        cast({{ quoted(column) }} as varchar),
        nullif(trim(cast({{ quoted(source) }} as varchar)), '')
    from {{ tables[unit] }}
    {% endfor %}
),

-- The codes of places may start again in each department.
placed as (
    select
        column_name,
        source_column,
        label,
        case
            when
                column_name in ('section_id', 'segment_id', 'locality_id')
                and count(distinct label) over (partition by column_name, code) > 1
                then department || '/' || code
            else code
        end as value
    from pairs
    where code is not null and label is not null
)

select
    column_name,
    source_column,
    value,
    list_sort(list(distinct label)) as labels
from placed
group by column_name, source_column, value
