{{ config(materialized='ephemeral') }}

select
    omission_class as rate_key,
    omission_class as source_key,
    min(se) as deviation
from {{ ref('census_weights', 'stg_household_omission') }}
where se > 0
group by omission_class
