with from_files as (select * from {{ ref('census_weights', 'stg_column_labels') }}),

{{ label_ctes() }}  -- noqa: PRS

select
    record_columns.unit,
    record_columns.column_name,
    coalesce(min(given_labels.label), min(from_files.label)) as label
from record_columns
left join given_labels on record_columns.column_name = given_labels.column_name
left join from_files
    on record_columns.unit = from_files.unit and record_columns.column_name = from_files.column_name
where coalesce(given_labels.label, from_files.label) is not null
group by record_columns.unit, record_columns.column_name
order by record_columns.unit, record_columns.column_name
