{{ config(materialized='ephemeral') }}

with given as (
    select
        department,
        sex,
        age_from,
        age_to,
        population,
        age_from // 5 * 5 as five_from
    from {{ ref('census_weights', 'benchmark_groups') }}
    where age_to // 5 = age_from // 5
),

-- Single years, and 0 beside 1-4, are summed to five years so that they inform their neighbours.
closed_groups as (
    select
        department,
        sex,
        five_from,
        sum(population order by age_from) as population,
        row_number() over (partition by department, sex order by five_from) as from_youngest,
        row_number() over (partition by department, sex order by five_from desc) as from_oldest
    from given
    group by department, sex, five_from
    having sum(age_to - age_from + 1) = 5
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
),

years as (
    select
        panels.department,
        panels.sex,
        panels.five_from + multipliers.year_in_group as age,
        sum(multipliers.multiplier * near.population order by near.five_from) as estimate
    from panels
    inner join {{ ref('census_weights', 'sprague_multipliers') }} as multipliers
        on panels.panel = multipliers.panel
    inner join closed_groups as near
        on panels.department is not distinct from near.department
        and panels.sex = near.sex
        and panels.from_youngest + multipliers.group_offset = near.from_youngest
    group by panels.department, panels.sex, panels.five_from, multipliers.year_in_group
)

select
    years.department,
    years.sex,
    given.age_from as group_from,
    years.age,
    years.estimate
from years
inner join given
    on years.department is not distinct from given.department
    and years.sex = given.sex
    and years.age between given.age_from and given.age_to
where given.age_to > given.age_from
