{{ sliced() }}

with persons as (
    select * from {{ ref('census_weights', 'stg_persons') }}
    where {{ in_slice() }}
),

households as (
    select * from {{ ref('census_weights', 'stage_one_weights') }}
    where {{ in_slice() }}
),

cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

ages as (
    {{ by_single_age('cells') }}
)

select
    persons.household_key,
    ages.cell_key,
    cast(count(*) as integer) as members
from persons
inner join households on persons.household_key = households.household_key
inner join ages
    on
        households.department = ages.department
        and persons.sex = ages.sex
        and persons.age = ages.age
where not households.is_certainty
group by persons.household_key, ages.cell_key
order by persons.household_key
