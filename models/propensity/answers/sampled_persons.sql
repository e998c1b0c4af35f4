with persons as (select * from {{ ref('census_weights', 'stg_person_records') }}),

households as (select * from {{ ref('census_weights', 'sampled_households') }})

select
    persons.* exclude (household_id),  -- noqa: RF02
    households.household_key
from persons
inner join households on persons.household_id = households.household_id
