with settings as (
    select benchmarks_source from {{ ref('census_weights', 'settings') }}
),

census_counts as (
    select department, sex, age, persons
    from {{ ref('census_weights', 'benchmark_census_counts') }}
    union all
    select department, sex, age, persons
    from {{ ref('census_weights', 'stg_administrative_counts') }}
),

candidates as (
    select
        'table' as source,
        {{ department_or_only('department') }} as department,
        sex, age_from, age_to, population, se
    from {{ ref('census_weights', 'stg_benchmarks') }}
    union all
    select 'margins' as source, department, sex, age_from, age_to, population, se
    from {{ ref('census_weights', 'stg_benchmarks') }}
    union all
    select
        'projection' as source,
        {{ department_or_only('department') }} as department,
        sex, age_from, age_to, population, se
    from {{ ref('census_weights', 'stg_base_population') }}
    union all
    select
        'combined_census' as source,
        department, sex, age as age_from, age as age_to, sum(persons) as population, null as se
    from census_counts
    group by department, sex, age
)

select
    candidates.department::varchar as department,
    candidates.sex::varchar as sex,
    candidates.age_from::integer as age_from,
    case
        when candidates.age_from < max(candidates.age_from) over series then candidates.age_to
    end::integer as age_to,
    candidates.population::double as population,
    candidates.se::double as se
from candidates
inner join settings on candidates.source = settings.benchmarks_source
window series as (partition by candidates.department, candidates.sex)
