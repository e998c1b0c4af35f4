{{ config(materialized='view') }}

with households as (select * from {{ ref('census_weights', 'stg_households') }}),

omission as (select * from {{ ref('census_weights', 'stg_household_omission') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    households.household_key,
    households.department,
    households.segment_id,
    households.section_id,
    households.segment_type,
    households.locality_id,
    households.household_size,
    households.mode,
    households.linked,
    {{ is_certainty_unit('households', 'settings') }} as is_certainty,
    omission.omission_class,
    omission.omission_rate,
    omission.se as omission_se
from households
cross join settings
left join omission on households.household_key = omission.household_key
