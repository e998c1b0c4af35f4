{{ config(materialized='view') }}

select
    regexp_replace(input, '^controls[.]', '') as control,
    _file as file,
    coalesce(_row, _position + 1) as row_number,
    group_values,
    total,
    se
from {{ ref('census_weights', 'input_table_rows') }}
where input like 'controls.%' and not _is_total and {{ all_inputs_are_valid() }}
