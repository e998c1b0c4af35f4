{{ config(materialized='view') }}

with records as (select * from {{ ref('census_weights', 'stg_household_records') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

strata as (select * from {{ ref('census_weights', 'variance_strata') }})

select
    records.*,
    weights.household_key,
    weights.household_size,
    weights.weight,
    weights.integer_weight,
    weights.stratum,
    strata.sampling_fraction
from records
inner join weights on records.household_id = weights.household_id
inner join strata on weights.stratum = strata.stratum
