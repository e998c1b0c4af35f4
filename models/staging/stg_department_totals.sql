{{ config(materialized='view') }}

select department, population
from {{ checked_input('department_totals') }}
where not _is_total
