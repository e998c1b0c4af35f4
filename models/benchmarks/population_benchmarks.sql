with benchmarks as (
    select ages.department, ages.sex, ages.age_from, ages.age_to, ages.population, ages.se
    from {{ ref('census_weights', 'benchmark_ages') }} as ages
    cross join {{ ref('census_weights', 'settings') }} as settings
    where settings.benchmarks_keeps_totals
    union all
    select department, sex, age_from, age_to, population, se
    from {{ ref('census_weights', 'benchmark_projection') }}
    union all
    select department, sex, age_from, age_to, population, se
    from {{ ref('census_weights', 'benchmark_margin_fit') }}
)

-- A department of 0 persons where nobody was enumerated is already met.
select * from benchmarks
qualify
    sum(population) over (partition by department) is distinct from 0
    or department in (
        select counts.department
        from {{ ref('census_weights', 'benchmark_census_counts') }} as counts
    )
order by department, sex, age_from
