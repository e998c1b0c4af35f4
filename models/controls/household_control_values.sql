{{ config(materialized='view') }}

select
    household_key,
    cell_key as control_key,
    cast(members as double) as value
from {{ ref('census_weights', 'household_controls') }}
where false
