with enumerated as (select * from {{ ref('census_weights', 'benchmark_census_counts') }}),

benchmarks as (select * from {{ ref('census_weights', 'population_benchmarks') }}),

ages as (
    {{ by_single_age('benchmarks') }}
)

select
    format(
        'benchmarks: department {} has no `population` for {} enumerated person(s): {}. Add the '
        || 'missing rows, or check that both files code `department`, `sex` and `age` alike.',
        enumerated.department,
        sum(enumerated.persons),
        {{ first_few(
            "format('{} aged {} ({})', enumerated.sex, enumerated.age, enumerated.persons)") }}
    ) as message
from enumerated
left join ages
    on
        enumerated.department = ages.department
        and enumerated.sex = ages.sex
        and enumerated.age = ages.age
where ages.age is null
group by enumerated.department

union all

select
    format(
        'benchmarks: department {} has a `population` of {:.0f}, but nobody was enumerated there. '
        || 'Add its persons, or leave it out with inputs.benchmarks.where.',
        benchmarks.department,
        sum(benchmarks.population)
    ) as message
from benchmarks
where benchmarks.department not in (select enumerated.department from enumerated)
group by benchmarks.department
