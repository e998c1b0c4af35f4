with persons as (select * from {{ ref('census_weights', 'stg_persons') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }})

select
    weights.department,
    cast(persons.sex as varchar) as sex,
    persons.age,
    count(*) as enumerated,
    sum(weights.nonresponse_weight) as stage_one,
    sum(weights.weight) as final
from persons
inner join weights on persons.household_key = weights.household_key
group by weights.department, persons.sex, persons.age
