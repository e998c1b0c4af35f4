{%- set plan = ref('census_weights', 'answer_plan') %}

with households as (select * from {{ ref('census_weights', 'sampled_households') }}),

persons as (select * from {{ ref('census_weights', 'sampled_persons') }}),

kept as (
    select answer_key from {{ plan }}
    where not is_reference
),

of_households as (
    {{ given_answers('households', answers_by_column(plan, 'household')) }}
),

of_persons as (
    {{ given_answers('persons', answers_by_column(plan, 'person')) }}
),

members as (
    select
        of_persons.household_key,
        of_persons.answer_key,
        count(*) as persons
    from of_persons
    semi join kept on of_persons.answer_key = kept.answer_key
    group by of_persons.household_key, of_persons.answer_key
)

select
    of_households.household_key,
    of_households.answer_key,
    cast(1 as double) as value
from of_households
semi join kept on of_households.answer_key = kept.answer_key

union all

select
    members.household_key,
    members.answer_key,
    members.persons / households.household_size as value
from members
inner join households on members.household_key = households.household_key
