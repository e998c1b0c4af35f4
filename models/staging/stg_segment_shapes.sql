{{ config(materialized='view') }}

select department, segment_id, geometry
from {{ checked_input('segment_shapes') }}
group by department, segment_id, geometry
order by min(_position)
