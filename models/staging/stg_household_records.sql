{{ config(materialized='view') }}

with records as (select * from {{ ref('census_weights', 'input_household_rows') }}),

without_members as (
    select household_id as _empty_id
    from {{ ref('census_weights', 'input_households') }}
    where household_size = 0 and file is not null
)

select {{ kept_columns('households') }}
from records
anti join without_members on records.household_id = without_members._empty_id
where {{ all_inputs_are_valid() }}
