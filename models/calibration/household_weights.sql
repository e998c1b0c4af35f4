with households as (
    select * from {{ ref('census_weights', 'stg_households') }}
    where {{ in_slice() }}
),

stage_one as (
    select * from {{ ref('census_weights', 'stage_one_weights') }}
    where {{ in_slice() }}
),

calibrated as (
    select * from {{ ref('census_weights', 'calibration_households') }}
    where {{ in_slice() }}
),

solution as (
    select * from {{ ref('census_weights', 'calibration_solution') }}
    where {{ in_slice() }}
),

reported as (
    select * from {{ ref('census_weights', 'reported_weights') }}
    where {{ in_slice() }}
),

rounded as (
    select * from {{ ref('census_weights', 'integer_weights') }}
    where {{ in_slice() }}
),

-- Certainty units are neither calibrated nor rounded, so they have no row here.
calibration as (
    select
        solution.* replace (
            solution.g_factor * coalesce(reported.reported_weight / calibrated.start_weight, 1)
                as g_factor
        ),
        solution.weight / reported.reported_weight as size_factor,
        calibrated.movable_weight,
        rounded.integer_weight
    from solution
    inner join calibrated on solution.household_key = calibrated.household_key
    inner join rounded on solution.household_key = rounded.household_key
    left join reported on solution.household_key = reported.household_key
)

select
    households.household_id,
    households.department,
    households.segment_id,
    households.locality_id,
    stage_one.household_key,
    stage_one.stratum,
    stage_one.household_size,
    stage_one.is_certainty,
    stage_one.propensity,
    stage_one.nonresponse_weight,
    stage_one.locality_factor,
    if(stage_one.is_certainty, 1, calibration.g_factor) as g_factor,
    case calibration.at_bound when -1 then 'lower' when 1 then 'upper' end as at_bound,
    if(stage_one.is_certainty, 1, calibration.weight) as weight,
    if(stage_one.is_certainty, 1, calibration.integer_weight) as integer_weight,
    if(stage_one.is_certainty, 0, calibration.movable_weight) as movable_weight,
    coalesce(calibration.size_factor, 1) as size_factor
from households
inner join stage_one on households.household_key = stage_one.household_key
left join calibration on households.household_key = calibration.household_key
order by stage_one.household_key
