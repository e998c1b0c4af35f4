with known as (
    select * from {{ ref('census_weights', 'input_persons') }}
    where sex is not null and age is not null
),

imputed as (
    select * from {{ ref('census_weights', 'imputed_persons') }}
),

households as (
    select * from {{ ref('census_weights', 'input_households') }}
),

persons as (
    select household_id, department, sex, age from known
    where source = 'administrative'
    union all
    select household_id, department, sex, age from imputed
    where source = 'administrative'
    union all
    select null as household_id, department, sex, age
    from {{ checked_input('administrative_persons') }}
),

placed as (
    select
        coalesce(persons.department, households.department) as department,
        persons.sex,
        persons.age
    from persons
    left join households on persons.household_id = households.household_id
)

select
    department,
    sex,
    age,
    count(*) as persons
from placed
group by department, sex, age
