{{ config(materialized='ephemeral') }}

with settings as (
    select benchmarks_age_groups
    from {{ ref('census_weights', 'settings') }}
    where benchmarks_source = 'projection'
),

base as (
    select ages.*
    from {{ ref('census_weights', 'benchmark_ages') }} as ages
    cross join settings
),

components as (
    select
        {{ department_or_only('department') }} as department,
        sex::varchar as sex,
        age,
        births,
        net_migration - deaths as net_change,
        max(year) over () - year as years_left
    from {{ ref('census_weights', 'stg_demographic_components') }}
),

-- The balancing equation is a sum, so each term goes straight to its cohort's final age.
terms as (
    select
        department,
        sex,
        age_from + (select max(components.years_left) + 1 from components) as final_age,
        population as persons,
        se * se as error_variance
    from base
    union all
    select department, sex, years_left as final_age, births as persons, null as error_variance
    from components
    union all
    select
        department, sex, age + years_left as final_age,
        net_change as persons, null as error_variance
    from components
),

cells as (
    select department, sex, age_from, age_to
    from base
    where (select settings.benchmarks_age_groups != 'keep' from settings)
    union all
    select department, sex, age_from, age_to
    from {{ ref('census_weights', 'benchmark_groups') }}
    where (select settings.benchmarks_age_groups = 'keep' from settings)
),

projected as (
    select
        cells.department,
        cells.sex,
        cells.age_from,
        cells.age_to,
        coalesce(sum(terms.persons order by terms.persons), 0) as population,
        sqrt(sum(terms.error_variance order by terms.error_variance)) as se
    from cells
    left join terms
        on cells.department = terms.department
        and cells.sex = terms.sex
        and terms.final_age between cells.age_from and coalesce(cells.age_to, terms.final_age)
    group by cells.department, cells.sex, cells.age_from, cells.age_to
)

select
    department,
    sex,
    age_from,
    age_to,
    -- A cohort that has died out can be left with rounding error of either sign.
    case when abs(population) < 1e-9 then 0 else population end as population,
    se
from projected
