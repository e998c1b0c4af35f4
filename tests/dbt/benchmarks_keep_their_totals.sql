with settings as (
    select
        benchmarks_keeps_totals as keeps_totals,
        benchmarks_moves_cohorts as moves_cohorts,
        benchmarks_margin_tolerance as tolerance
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
    where (select settings.keeps_totals from settings)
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
        {{ department_prefix('promised') }}
        || coalesce({{ cell_label('promised') }}, 'in all') as label,
        promised.total,
        coalesce(sum(parts.population), 0) as reached
    from promised
    left join parts
        on promised.department is not distinct from parts.department
        and promised.sex is not distinct from parts.sex
        and parts.age_from >= coalesce(promised.age_from, 0)
        and parts.age_from <= coalesce(promised.age_to, parts.age_from)
    group by all
),

sums as (
    select
        sum(given) filter (where margin = 'sex_age') as of_ages,
        sum(given) filter (where margin = 'department') as of_departments
    from margins
),

invalid as (
    select
        settings.moves_cohorts,
        {{ department_prefix('benchmarks') }} || {{ cell_label('benchmarks') }}
        || ' (' || coalesce(round(benchmarks.population, 2)::varchar, 'null') || ')' as example
    from benchmarks
    cross join settings
    where not coalesce(isfinite(benchmarks.population) and benchmarks.population >= 0, false)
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
    from sums
    cross join settings
    where abs(sums.of_ages / sums.of_departments - 1) > greatest(settings.tolerance, 1e-12)
    union all
    select
        2 as priority,
        'The benchmarks are negative or undefined for '
        || {{ first_few('example') }}
        || if(
            bool_or(moves_cohorts),
            '. More people die or leave than the cohort holds: check that `age` in '
            || 'demographic_components is the age at the end of the year.',
            '. Check the input benchmarks.'
        ) as message
    from invalid
    having count(*) > 0
    union all
    select
        3 as priority,
        'The benchmarks do not add up to the totals that they were made from: '
        || {{ first_few("concat(label, ' has ', reached, ' for ', total)") }}
        || '. Margins this far from the enumerated structure cannot be fitted; give the input '
        || 'benchmarks by department, and set benchmarks.source to table.' as message
    from kept
    where not coalesce(isfinite(total) and abs(reached - total) <= 1e-10 * total, false)
    having count(*) > 0
)

select message from findings
order by priority
limit 1
