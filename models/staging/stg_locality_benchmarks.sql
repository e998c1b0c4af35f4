{{ config(materialized='view') }}

select department, locality_id, households, previous_census_households
from {{ checked_input('locality_benchmarks') }}
where not _is_total
