{{ config(materialized='ephemeral') }}

with households as (select * from {{ ref('census_weights', 'household_frame') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

rates as (
    select
        segments.department,
        segments.segment_id,
        settings.propensity_weight_cap as cap,
        case
            when settings.propensity_has_two_captures
                then segments.households / (
                    segments.households - segments.field_households
                    + segments.field_households / pools.contact_rate
                )
            else pools.contact_rate
        end as rate
    from segments
    inner join pools on segments.segment_key = pools.segment_key
    cross join settings
)

select
    {{ family_columns('households') }},
    {{ capped_inverse('rates.rate', 'rates.cap') }}
from households
inner join rates
    on households.department = rates.department and households.segment_id = rates.segment_id
where not households.is_certainty
