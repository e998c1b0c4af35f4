{{ config(materialized='ephemeral') }}

with households as (
    select household_key, department
    from {{ ref('census_weights', 'stg_households') }}
    where (
        select settings.benchmarks_source in ('combined_census', 'margins')
        from {{ ref('census_weights', 'settings') }} as settings
    )
)

select
    households.department,
    persons.sex::varchar as sex,
    persons.age,
    count(*) as persons
from {{ ref('census_weights', 'stg_persons') }} as persons
inner join households on persons.household_key = households.household_key
group by households.department, persons.sex, persons.age
