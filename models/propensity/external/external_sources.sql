{{ config(materialized='ephemeral') }}

select
    omission_class as rate_key,
    omission_class as source_key,
    min(omission_se) as deviation
from {{ ref('census_weights', 'response_classes') }}
where omission_se > 0
group by omission_class
