{# The CTEs `record_columns`, a row per published column of the weighted tables, and `given_labels`,
   a row per key of `labels` in census.yml, with the column that it names or null. #}
{% macro label_ctes() -%}
record_columns as (
    select
        persons.column_name,
        persons.column_type,
        if(households.column_name is null, 'person', 'household') as unit
    from (describe {{ ref('census_weights', 'weighted_persons') }}) as persons
    left join (describe {{ ref('census_weights', 'weighted_households') }}) as households
        on persons.column_name = households.column_name
    where not {{ is_personal('persons.column_name') }}
),

label_entries as (
    select unnest(
        map_entries(cast(
            settings_json -> 'labels' as map(varchar, struct(
                label varchar, "values" map(varchar, varchar), values_from varchar
            ))
        )),
        max_depth := 2
    )
    from {{ ref('census_weights', 'settings') }}
),

-- `segment` stands for `segment_id`, unless a column has that very name.
given_labels as (
    select
        coalesce(named.column_name, areas.column_name) as column_name,
        entries.value.label,
        entries.value.values_from,
        entries.value."values" as codes
    from label_entries as entries
    left join record_columns as named on lower(entries.key) = lower(named.column_name)
    left join record_columns as areas on lower(entries.key) || '_id' = areas.column_name
)
{%- endmacro %}

{# A code as `cast(column as varchar)` writes it, so that 1 finds 1.0 and 01 finds 1 in numbers. #}
{% macro code_as_stored(code, column_type) -%}
coalesce(
    case
        when {{ column_type }} in ('DOUBLE', 'FLOAT') then cast(try_cast({{ code }} as double) as varchar)
        when {{ column_type }} = 'BOOLEAN' then cast(try_cast({{ code }} as boolean) as varchar)
        when regexp_full_match({{ column_type }}, '\w*INT(EGER)?') and try_cast({{ code }} as double) % 1 = 0
            then cast(try_cast({{ code }} as hugeint) as varchar)
    end,
    {{ code }}
)
{%- endmacro %}
