{{ config(materialized='ephemeral') }}

select department, sex, age_from, age_to, population, se
from {{ ref('census_weights', 'stg_benchmarks') }}
where {{ is_benchmark_source('margins') }}
