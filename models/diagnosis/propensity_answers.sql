with answers as (select * from {{ ref('census_weights', 'answer_screening') }}),

coefficients as (select * from {{ ref('census_weights', 'answer_coefficients') }}),

given as (select * from {{ ref('census_weights', 'sampled_answers') }}),

sampled as materialized (
    select
        weights.household_key,
        weights.weight
    from {{ ref('census_weights', 'household_weights') }} as weights
    semi join {{ ref('census_weights', 'household_sample') }} as chosen
        on weights.household_key = chosen.household_key
),

totals as (
    {{ answer_totals('answers', 'given', 'sampled', ['weight']) }}
)

select
    answers.answer_key,
    answers.unit,
    answers.column_name,
    answers.answer,
    answers.kind,
    answers.value,
    answers.above,
    answers.up_to,
    cast(round(answers.households, 6) as double) as households,
    case when round(answers.households, 6) > 0 then 1 - answers.households / totals.weight end
        as omission_rate,
    coefficients.contact_coefficient,
    coefficients.web_coefficient,
    case when answers.is_paradata then 'paradata' when answers.is_reference then 'reference' end
        as note
from answers
inner join totals on answers.answer_key = totals.answer_key
left join coefficients on answers.answer_key = coefficients.answer_key
order by answers.answer_key
