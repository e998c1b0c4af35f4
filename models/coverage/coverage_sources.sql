with cells as (
    select * from {{ ref('census_weights', 'coverage_predictions') }}
    where ratio_age is not null and not is_certainty
),

slopes as (
    select * from {{ ref('census_weights', 'coverage_slopes') }}
    where measure = 'population'
),

of_coefficients as materialized (
    select * from (
        select model, term_key, unnest(source_keys) as source_key, unnest(deviations) as deviation
        from {{ ref('census_weights', 'coverage_fit') }}
    )
    where deviation != 0
),

men as (
    select ratio_age, min(sex_ratio) as sex_ratio, sum(population) as population from cells
    where sex = 'male'
    group by ratio_age
),

effects as (
    {{ coverage_effects('cells', 'ratio_age, sex', 'slopes', 'of_coefficients') }}
)

select * from of_coefficients

union all

-- The men's factor takes back their own error, and gives them the women's.
select
    'sex_ratio' as model,
    -effects.ratio_age - 1 as term_key,
    effects.source_key,
    sum(if(effects.sex = 'female', men.sex_ratio, -1) * effects.effect / men.population)
        as deviation
from effects
inner join men on effects.ratio_age = men.ratio_age
group by effects.ratio_age, effects.source_key
