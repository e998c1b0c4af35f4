{{ config(materialized='view') }}

with records as (select * from {{ ref('census_weights', 'stg_household_records') }}),

households as (select * from {{ ref('census_weights', 'stg_households') }})

select
    records.*,
    households.household_key,
    households.household_size
from records
inner join households on records.household_id = households.household_id
