{{ config(materialized='ephemeral') }}

with given as (
    select * from {{ ref('census_weights', 'benchmark_groups') }}
),

-- Cohorts move a year at a time, so a projection opens even the groups that it will return to.
chosen as (
    select
        case
            when benchmarks_age_groups = 'keep' and benchmarks_moves_cohorts then 'spline'
            else benchmarks_age_groups
        end as method
    from {{ ref('census_weights', 'settings') }}
),

estimates as (
    select 'sprague' as method, department, sex, group_from, age, estimate
    from {{ ref('census_weights', 'benchmark_sprague_ages') }}
    union all
    select 'spline' as method, department, sex, group_from, age, estimate
    from {{ ref('census_weights', 'benchmark_spline_ages') }}
),

-- Sprague's multipliers go below zero where counts fall steeply.
years as (
    select
        estimates.department,
        estimates.sex,
        estimates.group_from,
        estimates.age,
        greatest(estimates.estimate, 0) as estimate
    from estimates
    inner join chosen on estimates.method = chosen.method
),

shares as (
    select
        department,
        sex,
        group_from,
        age,
        case
            when sum(estimate) over its_group = 0 then 1 / count(*) over its_group
            else estimate / sum(estimate order by age) over its_group
        end as share
    from years
    window its_group as (partition by department, sex, group_from)
)

select
    given.department,
    given.sex,
    coalesce(shares.age, given.age_from)::integer as age_from,
    coalesce(shares.age, given.age_to)::integer as age_to,
    given.population * coalesce(shares.share, 1) as population,
    {{ se_of_part('given.se', 'coalesce(shares.share, 1)') }} as se
from given
left join shares
    on given.department is not distinct from shares.department
    and given.sex = shares.sex
    and given.age_from = shares.group_from
