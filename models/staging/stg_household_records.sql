{{ config(materialized='view') }}

select {{ users_columns(but=absent_columns('households')) }}
from {{ checked_input('households') }}
