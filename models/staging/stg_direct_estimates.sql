{{ config(materialized='view') }}

select department, segment_id, estimate, variance
from {{ checked_input('direct_estimates') }}
where not _is_total
