{{ config(materialized='view') }}

with contributions as (select * from {{ ref('census_weights', 'control_contributions') }}),

targets as (select * from {{ ref('census_weights', 'given_targets') }}),

certainty_units as (
    select household_key from {{ ref('census_weights', 'stage_one_weights') }}
    where is_certainty
)

select
    contributions.household_key,
    targets.control_key,
    contributions.value
from contributions
inner join targets on contributions.group_key = targets.group_key
anti join certainty_units on contributions.household_key = certainty_units.household_key
