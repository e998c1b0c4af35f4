{{ config(materialized='view') }}

with households as (select * from {{ ref('census_weights', 'household_frame') }}),

modelled as (
    {{ family_rows('propensities') }}
),

everybody as (
    select
        *,
        false as is_certainty
    from modelled

    union all by name

    select
        {{ family_columns('households') }},
        {{ capped_inverse('1', 'null') }},
        true as is_certainty
    from households
    where is_certainty
)

select * replace (
    coalesce(correct_probability, 1) as correct_probability,
    coalesce(first_slope, 0) as first_slope,
    coalesce(second_slope, 0) as second_slope
)
from everybody
