{{ config(materialized='ephemeral') }}

with totals as (
    select department, sex, age, sum(population order by cell_key) as population
    from {{ ref('census_weights', 'coverage_predictions') }}
    where {{ is_benchmark_source('survey') }}
    group by department, sex, age
),

errors as (
    select department, sex, age, sqrt(sum(population * population)) as se
    from {{ ref('census_weights', 'coverage_age_sources') }}
    group by department, sex, age
)

select
    totals.department,
    totals.sex,
    totals.age as age_from,
    totals.age as age_to,
    totals.population,
    coalesce(errors.se, 0) as se
from totals
left join errors
    on totals.department = errors.department and totals.sex = errors.sex and totals.age = errors.age
