{{ config(materialized='view') }}

with labels as (
    {{ reading_entries('value_labels') }}
)

select
    case input when 'persons' then 'person' else 'household' end as unit,
    column_name,
    value,
    label,
    is_missing
from labels
where {{ all_inputs_are_valid() }}
