with households as (
    select
        households.*,
        {{ is_certainty_unit('households', 'settings') }} as is_certainty_unit
    from {{ ref('census_weights', 'stg_households') }} as households
    cross join {{ ref('census_weights', 'settings') }} as settings
)

select
    count(*) as households,
    count(*) filter (where mode = 'CAWI' and not is_certainty_unit) as web,
    count(*) filter (where mode = 'CAWI' and linked and not is_certainty_unit) as linked,
    count(*) filter (where mode = 'CAWI' and linked) as linked_with_certainty_units,
    count(visits) filter (where dwelling_type = 'private' and not is_certainty) as with_visits
from households
