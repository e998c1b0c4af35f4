{{ config(materialized='view') }}

with pairs as (
    select department, segment_id, neighbour_id from {{ checked_input('segment_neighbours') }}
    union all
    select department, segment_id, neighbour_id from {{ checked_input('shape_neighbours') }}
),

both_ways as (
    select department, segment_id, neighbour_id from pairs
    union
    select department, neighbour_id as segment_id, segment_id as neighbour_id from pairs
)

select department, segment_id, neighbour_id
from both_ways
where segment_id <> neighbour_id
