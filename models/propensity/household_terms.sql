select
    household_key,
    segment_key as term_key,
    cast(1 as double) as value
from {{ ref('census_weights', 'household_propensities') }}
where false
