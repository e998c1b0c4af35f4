{{ config(materialized='ephemeral') }}

with cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

ages as (
    {{ by_sex_and_age('cells') }}
),

surveyed as (
    select
        ages.cell_key,
        sum(persons.population order by persons.cell_key) as population,
        sum(persons.reported order by persons.cell_key) as reported
    from {{ ref('census_weights', 'coverage_predictions') }} as persons
    inner join ages
        on
            persons.department = ages.department
            and persons.sex = ages.sex
            and persons.age = ages.age
    where not persons.is_certainty
    group by ages.cell_key
)

select
    cells.cell_key,
    surveyed.population as surveyed,
    case
        when settings.calibration_reads_missed_members
            then coalesce(surveyed.reported / surveyed.population, 1)
        else 1 - settings.calibration_missed_share
    end as share
from cells
cross join settings
left join surveyed on cells.cell_key = surveyed.cell_key
