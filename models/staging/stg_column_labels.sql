{{ config(materialized='view') }}

with labels as (
    {{ reading_entries('column_labels') }}
)

select
    case input when 'persons' then 'person' else 'household' end as unit,
    column_name,
    label
from labels
where {{ all_inputs_are_valid() }}
