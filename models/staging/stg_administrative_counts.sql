with persons as (
    select * from {{ checked_input('persons') }}
    where source = 'administrative'
),

households as (
    select * from {{ checked_input('households') }}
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
