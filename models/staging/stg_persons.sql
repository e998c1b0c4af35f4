with persons as (
    select * from {{ ref('census_weights', 'stg_person_records') }}
),

households as (
    select * from {{ ref('census_weights', 'stg_households') }}
)

select
    households.household_key,
    persons.sex,
    persons.age
from persons
inner join households on persons.household_id = households.household_id
order by households.household_key
