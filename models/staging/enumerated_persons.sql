{{ config(materialized='view') }}

with persons as (select * from {{ ref('census_weights', 'stg_person_records') }}),

households as (select * from {{ ref('census_weights', 'enumerated_households') }})

select
    persons.*,
    households.* exclude (household_id)  -- noqa: RF02
from persons
inner join households on persons.household_id = households.household_id
