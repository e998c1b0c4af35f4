{{ config(materialized='view') }}

select {{ users_columns() }}
from {{ checked_input('segments') }}
where not _is_total
