with households as (select * from {{ ref('census_weights', 'household_frame') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

predictions as (select * from {{ ref('census_weights', 'household_predictions') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

classes as (
    select
        households.department,
        households.segment_id,
        households.is_certainty,
        households.omission_class,
        min(households.omission_rate) as omission_rate,
        min(households.omission_se) as omission_se,
        count(*) as households,
        count(*) / {{ stable_sum('1 / predictions.propensity') }} as predicted_propensity,
        {{ stable_sum('predictions.nonresponse_weight') }} / count(*) as predicted_weight,
        bool_or(predictions.is_capped) as has_capped_prediction
    from households
    left join predictions on households.household_key = predictions.household_key
    group by all
),

modelled as (
    select
        classes.*,
        segments.segment_key,
        settings.propensity_weight_cap as cap,
        case
            when classes.is_certainty then 1
            when settings.propensity_model = 'dual_system'
                then segments.households / (
                    segments.households - segments.field_households
                    + segments.field_households / pools.linkage_rate
                )
            when settings.propensity_model = 'linkage_rate' then pools.linkage_rate
            when settings.propensity_model = 'external' then 1 - classes.omission_rate
            when {{ uses_regressions('settings') }} then classes.predicted_propensity
            else 1
        end as propensity
    from classes
    inner join segments
        on classes.department = segments.department and classes.segment_id = segments.segment_id
    left join pools on segments.segment_key = pools.segment_key
    cross join settings
)

select
    cast(row_number() over (order by segment_key, is_certainty, omission_class) as integer)
        as stratum,
    segment_key,
    department,
    segment_id,
    is_certainty,
    omission_class,
    omission_se,
    households,
    propensity,
    coalesce(predicted_weight, {{ held_within('1 / propensity', 'null', 'cap') }})
        as nonresponse_weight,
    coalesce(has_capped_prediction, 1 / propensity > cap, false) as is_capped
from modelled
