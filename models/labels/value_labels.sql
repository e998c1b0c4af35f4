with from_files as (select * from {{ ref('census_weights', 'stg_value_labels') }}),

{{ label_ctes() }},  -- noqa: PRS

candidates as (
    select
        from_files.column_name,
        from_files.value,
        from_files.label,
        from_files.is_missing,
        0 as priority
    from from_files
    inner join record_columns
        on
            from_files.unit = record_columns.unit
            and from_files.column_name = record_columns.column_name

    union all

    select
        column_name,
        value,
        labels[1] as label,
        false as is_missing,
        1 as priority
    from {{ ref('census_weights', 'labels_from_columns') }}
    where len(labels) = 1

    union all

    select
        column_name,
        unnest(map_keys(codes)) as value,
        unnest(map_values(codes)) as label,
        false as is_missing,
        2 as priority
    from given_labels
),

codes as (
    select
        candidates.*,
        record_columns.unit,
        {{ code_as_stored('candidates.value', 'record_columns.column_type') }} as stored
    from candidates
    inner join record_columns on candidates.column_name = record_columns.column_name
)

select
    unit,
    column_name,
    coalesce(min(value) filter (where is_missing), stored) as value,
    first(label order by priority desc, label asc) filter (where label is not null) as label,
    bool_or(is_missing) as is_missing
from codes
group by unit, column_name, stored
order by unit, column_name, try_cast(stored as double), stored
