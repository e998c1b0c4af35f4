{{ config(materialized='view') }}

with household_values as (select * from {{ ref('census_weights', 'indicator_values') }}),

-- A household counts once in the country. Its rows by sex, age and the like count only there.
wholes as (
    select group_key from {{ ref('census_weights', 'indicator_groups') }}
    where domain = 'all'
)

select
    household_values.variable,
    household_values.household_key,
    household_values.y,
    household_values.x
from household_values
inner join wholes on household_values.group_key = wholes.group_key
