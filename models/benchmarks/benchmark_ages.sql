{{ config(materialized='ephemeral') }}

with given as (
    select * from {{ ref('census_weights', 'benchmark_groups') }}
),

-- Cohorts move a year at a time, so a projection opens even the groups that it will return to.
chosen as (
    select
        case
            when benchmarks_age_groups = 'keep' and benchmarks_source = 'projection' then 'spline'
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

opened as (
    select department, sex, group_from, sum(estimate order by age) as estimate
    from years
    group by department, sex, group_from
)

select
    given.department,
    given.sex,
    coalesce(years.age, given.age_from)::integer as age_from,
    coalesce(years.age, given.age_to)::integer as age_to,
    case
        when opened.estimate > 0 then given.population * (years.estimate / opened.estimate)
        else given.population
    end as population
from given
left join opened
    on given.department is not distinct from opened.department
    and given.sex = opened.sex
    and given.age_from = opened.group_from
left join years
    on opened.department is not distinct from years.department
    and opened.sex = years.sex
    and opened.group_from = years.group_from
