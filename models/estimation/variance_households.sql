{{ sliced() }}

with weights as (
    select * from {{ ref('census_weights', 'household_weights') }}
    where {{ in_slice() }}
),

cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

strata as (select * from {{ ref('census_weights', 'variance_strata') }}),

-- Localities that met their target are regressors too, numbered after the cells.
localities as (
    select
        department,
        locality_id,
        locality_key + (select max(cells.cell_key) from cells) as control_key
    from {{ ref('census_weights', 'locality_factors') }}
    where not is_bounded
)

select
    weights.household_key,
    weights.stratum,
    case when not weights.is_certainty then localities.control_key end as locality_control_key,
    weights.weight,
    strata.square_factor,
    case
        when weights.is_certainty or weights.at_bound is not null then 0
        else weights.nonresponse_weight * weights.locality_factor / weights.household_size
    end as regression_weight
from weights
inner join strata on weights.stratum = strata.stratum
left join localities
    on weights.department = localities.department and weights.locality_id = localities.locality_id
order by weights.household_key
