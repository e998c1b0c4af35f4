{{ config(materialized='view') }}

{%- set cells = department_rows(checked_input('department_totals')) %}

select department, population
from ({{ raised_to_totals(cells, 'department_totals', [[]]) }})
