{{ config(materialized='ephemeral') }}

with closed_groups as (
    select
        department,
        sex,
        age_from,
        age_to,
        population,
        row_number() over (partition by department, sex order by age_from) as from_youngest,
        row_number() over (partition by department, sex order by age_from desc) as from_oldest
    from {{ ref('census_weights', 'benchmark_groups') }}
    where age_to = age_from + 4
),

panels as (
    select
        *,
        case
            when from_youngest = 1 then 'first'
            when from_youngest = 2 then 'second'
            when from_oldest = 1 then 'last'
            when from_oldest = 2 then 'next_to_last'
            else 'middle'
        end as panel
    from closed_groups
)

select
    panels.department,
    panels.sex,
    panels.age_from as group_from,
    panels.age_from + multipliers.year_in_group as age,
    sum(multipliers.multiplier * near.population order by near.age_from) as estimate
from panels
inner join {{ ref('census_weights', 'sprague_multipliers') }} as multipliers
    on panels.panel = multipliers.panel
inner join closed_groups as near
    on panels.department is not distinct from near.department
    and panels.sex = near.sex
    and panels.from_youngest + multipliers.group_offset = near.from_youngest
group by panels.department, panels.sex, panels.age_from, multipliers.year_in_group
