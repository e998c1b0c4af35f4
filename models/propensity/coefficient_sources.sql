select
    1 as regression,
    term_key,
    term_key as source_key,
    value as deviation,
    false as is_shared
from {{ ref('census_weights', 'household_terms') }}
