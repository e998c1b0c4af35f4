{{ config(materialized='view') }}

with answers as (select * from {{ ref('census_weights', 'answer_screening') }}),

fit as (select * from {{ ref('census_weights', 'answer_fit') }})

select
    answers.answer_key,
    answers.unit,
    answers.column_name,
    answers.kind,
    answers.value,
    answers.up_to,
    coalesce(fit.contact_coefficient, 0) as contact_coefficient,
    coalesce(fit.web_coefficient, 0) as web_coefficient
from answers
left join fit on answers.answer_key = fit.answer_key
qualify count(fit.answer_key) over (partition by answers.column_name) > 0
