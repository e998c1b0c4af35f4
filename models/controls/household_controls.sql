with persons as (
    select * from {{ ref('census_weights', 'stg_persons') }}
    where {{ in_slice() }}
),

households as (
    select * from {{ ref('census_weights', 'stage_one_weights') }}
    where {{ in_slice() }}
),

cells as (
    {{ by_sex(ref('census_weights', 'calibration_targets')) }}
)

select
    persons.household_key,
    ages.cell_key,
    cast(count(*) as integer) as members
from {{ persons_in('cells') }}
where not households.is_certainty
group by persons.household_key, ages.cell_key
order by persons.household_key
