with settings as (
    select benchmarks_source as source, benchmarks_margin_tolerance as tolerance
    from {{ ref('census_weights', 'settings') }}
),

benchmarks as (
    select * from {{ ref('census_weights', 'population_benchmarks') }}
),

margins as (
    select * from {{ ref('census_weights', 'benchmark_margins') }}
),

promised as (
    select department, sex, age_from, age_to, reconciled as total from margins
    union all
    select department, sex, age_from, age_to, population as total
    from {{ ref('census_weights', 'benchmark_groups') }}
    where (select settings.source in ('table', 'combined_census') from settings)
),

-- Each benchmark counts toward its own series, its national series and its department.
parts as (
    select department, sex, age_from, population from benchmarks
    union all
    select null as department, sex, age_from, population from benchmarks
    union all
    select department, null as sex, age_from, population from benchmarks
),

kept as (
    select
        concat_ws(
            ', ',
            'department ' || promised.department,
            promised.sex,
            {{ benchmark_age_label('promised.age_from', 'promised.age_to') }}
        ) as label,
        promised.total,
        coalesce(sum(parts.population), 0) as reached
    from promised
    left join parts
        on promised.department is not distinct from parts.department
        and promised.sex is not distinct from parts.sex
        and parts.age_from between coalesce(promised.age_from, 0) and coalesce(promised.age_to, 1000)
    group by all
),

findings as (
    select
        1 as priority,
        format(
            'The margins disagree: the input benchmarks sums to {:,.2f} and department_totals to '
            || '{:,.2f}. Check that both cover the same people on the same date and that no row '
            || 'is missing; if this is only rounding, raise benchmarks.margin_tolerance from {}.',
            sums.of_ages, sums.of_departments, settings.tolerance
        ) as message
    from (
        select
            sum(given) filter (where margin = 'sex_age') as of_ages,
            sum(given) filter (where margin = 'department') as of_departments
        from margins
    ) as sums
    cross join settings
    where abs(sums.of_ages / sums.of_departments - 1) > greatest(settings.tolerance, 1e-12)
    union all
    select
        2 as priority,
        'The benchmarks are negative or undefined for '
        || {{ benchmark_examples(
            benchmark_series_label() ~ " || ', age ' || "
            ~ benchmark_age_label('age_from', 'age_to')
            ~ " || ' (' || coalesce(round(population, 2)::varchar, 'null') || ')'",
            'department, sex, age_from') }}
        || if(
            max(source) = 'projection',
            '. More people die or leave than the cohort holds: check that `age` in '
            || 'demographic_components is the age at the end of the year.',
            '. Check the input benchmarks.'
        ) as message
    from benchmarks
    cross join settings
    where not coalesce(isfinite(population) and population >= 0, false)
    having count(*) > 0
    union all
    select
        3 as priority,
        'The benchmarks do not add up to the totals that they were made from: '
        || {{ benchmark_examples("concat(label, ' has ', reached, ' for ', total)", 'label') }}
        || '. Margins this far from the enumerated structure cannot be fitted; give the input '
        || 'benchmarks by department, and set benchmarks.source to table.' as message
    from kept
    where not coalesce(isfinite(total) and abs(reached - total) <= 1e-10 * total, false)
    having count(*) > 0
)

select message from findings
order by priority
limit 1
