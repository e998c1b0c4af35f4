{{ config(severity='warn') }}

select warning as message
from {{ ref('census_weights', 'indicator_plan') }}
where warning is not null
