{%- set coefficients = ref('census_weights', 'answer_coefficients') %}
{%- set of_households = answers_by_column(coefficients, 'household') %}
{%- set of_persons = answers_by_column(coefficients, 'person') %}

with households as (
    select
        household_key,
        {{ answer_score(of_households, 'contact_coefficient') }} as contact_score,
        {{ answer_score(of_households, 'web_coefficient') }} as web_score
    from {{ ref('census_weights', 'enumerated_households') }} as records
    where {{ in_slice() if of_households or of_persons else 'false' }}
),

persons as (
    select
        household_key,
        {{ answer_score(of_persons, 'contact_coefficient') }} as contact_score,
        {{ answer_score(of_persons, 'web_coefficient') }} as web_score
    from {{ ref('census_weights', 'enumerated_persons') }} as records
    where {{ in_slice() if of_persons else 'false' }}
),

members as (
    select
        household_key,
        {{ stable_sum('contact_score') }} / count(*) as contact_score,
        {{ stable_sum('web_score') }} / count(*) as web_score
    from persons
    group by household_key
)

select
    households.household_key,
    households.contact_score + coalesce(members.contact_score, 0) as contact_score,
    households.web_score + coalesce(members.web_score, 0) as web_score
from households
left join members on households.household_key = members.household_key
