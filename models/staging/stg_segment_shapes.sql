{{ config(materialized='view') }}

select department, segment_id, geometry
from {{ checked_input('segment_shapes') }}
