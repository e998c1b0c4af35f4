with base as (
    select distinct department, sex
    from {{ ref('census_weights', 'benchmark_groups') }}
    where department is not null
),

components as (
    select
        {{ department_or_only('department') }} as department,
        sex::varchar as sex,
        year,
        age,
        deaths,
        net_migration
    from {{ ref('census_weights', 'stg_demographic_components') }}
),

years as (
    select unnest(range(min(year), max(year) + 1)) as year from components
),

faults as (
    select
        'lacks some years' as fault,
        'Give each department and sex of the base rows from the first year to the last.' as remedy,
        {{ department_prefix('base') }} || base.sex || ' in ' || years.year as example
    from base
    cross join years
    anti join components using (department, sex, year)
    union
    select
        'has rows that match no department and sex of base_population' as fault,
        'Correct their department, or add it to base_population.' as remedy,
        coalesce('department ' || components.department, 'no department') || ' ' || components.sex
            as example
    from components
    anti join base using (department, sex)
    union
    select
        'has deaths or net_migration with no age' as fault,
        'Give the age that these persons reach by the end of the year.' as remedy,
        {{ department_prefix('components') }} || sex || ' in ' || year as example
    from components
    where age is null and (deaths != 0 or net_migration != 0)
),

findings as (
    select
        'The input demographic_components ' || fault || ' ('
        || {{ first_few('example') }} || '). ' || remedy as message
    from faults
    group by fault, remedy
    union all
    select
        'benchmarks.source is projection, but the input demographic_components is missing or '
        || 'empty. Add it, with the columns department, sex, year, age, births, deaths and '
        || 'net_migration.' as message
    where not exists (select 1 from components)
)

select findings.message
from findings
cross join {{ ref('census_weights', 'settings') }} as settings
where settings.benchmarks_further_input = 'demographic_components'
