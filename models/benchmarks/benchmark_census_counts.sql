with persons as (select * from {{ ref('census_weights', 'stg_persons') }}),

households as (select * from {{ ref('census_weights', 'stg_households') }})

select
    households.department,
    persons.sex::varchar as sex,
    persons.age,
    count(*) as persons
from persons
inner join households on persons.household_key = households.household_key
group by households.department, persons.sex, persons.age
