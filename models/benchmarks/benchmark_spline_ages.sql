{{ config(materialized='ephemeral') }}

with closed_groups as (
    select
        department,
        sex,
        age_from,
        age_to - age_from + 1 as width,
        population / (age_to - age_from + 1) as density
    from {{ ref('census_weights', 'benchmark_groups') }}
    where age_to is not null
),

neighbours as (
    select
        *,
        lag(width) over series as younger_width,
        lag(density) over series as younger_density,
        lead(width) over series as older_width,
        lead(density) over series as older_density
    from closed_groups
    window series as (partition by department, sex order by age_from)
),

slopes as (
    select
        department,
        sex,
        age_from,
        width,
        density,
        {{ spline_slope('younger', 'older') }} as first_slope,
        {{ spline_slope('older', 'younger') }} as last_slope
    from neighbours
    where width > 1
),

years as (
    select
        *,
        unnest(range(width)) as year_in_group
    from slopes
)

select
    department,
    sex,
    age_from as group_from,
    age_from + year_in_group as age,
    {{ spline_cumulative('(year_in_group + 1) / width') }}
    - {{ spline_cumulative('year_in_group / width') }} as estimate
from years
