{{ config(materialized='ephemeral') }}

with counts as (
    select department, sex, age, persons
    from {{ ref('census_weights', 'benchmark_census_counts') }}
    union all
    select department, sex, age, persons
    from {{ ref('census_weights', 'stg_administrative_counts') }}
)

select department, sex, age as age_from, age as age_to, sum(persons) as population, null as se
from counts
where {{ is_benchmark_source('combined_census') }}
group by department, sex, age
