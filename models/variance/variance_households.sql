with weights as (
    select * from {{ ref('census_weights', 'household_weights') }}
    where {{ in_slice() }}
),

stage_one as (
    select * from {{ ref('census_weights', 'stage_one_weights') }}
    where {{ in_slice() }}
),

controls as (select * from {{ ref('census_weights', 'control_targets') }}),

strata as (select * from {{ ref('census_weights', 'variance_strata') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

bounds as (select * from {{ ref('census_weights', 'calibration_rules') }}),

-- Fitting every answer is at worst as noisy as a dual-system estimate for each household.
-- Petersen's variance is φ / (q r) times that of a known propensity, and missed links add to it.
petersen as (
    select
        household_key,
        propensity / (web_probability * contact_probability) as inflation,
        propensity * power(1 - web_probability, 2) / web_probability
        * (1 / first_chance - 1 / contact_probability) as link_error
    from {{ ref('census_weights', 'household_predictions') }}
    where
        {{ in_slice() }} and not is_capped
        and (select settings.propensity_fits_answers from settings)
),

-- Localities that met their target are regressors too, numbered after the controls.
localities as (
    select
        locality_key,
        locality_key + (select max(controls.control_key) from controls) as control_key
    from {{ ref('census_weights', 'locality_factors') }}
    where not is_bounded
),

households as (
    select
        weights.*,
        stage_one.locality_key,
        stage_one.first_slope,
        stage_one.second_slope,
        stage_one.correct_probability,
        greatest(weights.weight, stage_one.correct_probability) as stands_for,
        {{ weight_response('weights', 'bounds') }} as response
    from weights
    inner join stage_one on weights.household_key = stage_one.household_key
    inner join bounds on weights.department = bounds.department
)

select
    households.household_key,
    households.stratum,
    localities.control_key as locality_control_key,
    households.weight,
    strata.square_factor,
    if(households.at_bound is null, households.movable_weight / households.household_size, 0)
        as regression_weight,
    case
        -- Without erroneous enumerations this is 1 - 1 / max(w, 1).
        when settings.propensity_count_error = 'household'
            then
                households.stands_for
                * (households.stands_for + 1 - 2 * households.correct_probability)
                / power(households.weight, 2) * coalesce(petersen.inflation, 1)
                + coalesce(petersen.link_error, 0)
        else strata.square_factor
    end as residual_factor,
    households.response * households.first_slope as first_slope,
    households.response * households.second_slope as second_slope
from households
inner join strata on households.stratum = strata.stratum
left join localities on households.locality_key = localities.locality_key
left join petersen on households.household_key = petersen.household_key
cross join settings
order by households.household_key
