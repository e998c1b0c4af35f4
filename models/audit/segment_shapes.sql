{{ config(materialized='view') }}

select distinct
    department,
    segment_id,
    geometry
from {{ ref('census_weights', 'stg_segment_shapes') }}
