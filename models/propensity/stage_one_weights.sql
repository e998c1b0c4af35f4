with households as (
    select * from {{ ref('census_weights', 'household_propensities') }}
    where {{ in_slice() }}
),

localities as (select * from {{ ref('census_weights', 'locality_factors') }}),

located as (
    select
        households.*,
        case when not households.is_certainty then localities.locality_key end as locality_key,
        case
            when households.is_certainty then 1 else coalesce(localities.locality_factor, 1)
        end as locality_factor
    from households
    left join localities
        on
            households.department = localities.department
            and households.locality_id = localities.locality_id
)

select
    household_key,
    department,
    segment_key,
    stratum,
    locality_key,
    household_size,
    is_certainty,
    is_capped,
    propensity,
    nonresponse_weight,
    correct_probability,
    first_slope,
    second_slope,
    locality_factor,
    nonresponse_weight * locality_factor as start_weight
from located
order by household_key
