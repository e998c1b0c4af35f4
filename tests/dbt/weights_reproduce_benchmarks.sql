-- From person rows and the benchmarks. Only the edges of the cells come from the calibration.
with persons as (select * from {{ ref('census_weights', 'stg_persons') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

benchmarks as (select * from {{ ref('census_weights', 'population_benchmarks') }}),

cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

ages as (
    {{ by_sex_and_age('cells') }}
),

sides as (
    select
        weights.department,
        cast(persons.sex as varchar) as sex,
        persons.age,
        if(count(weights.weight) = count(*), sum(weights.weight), 'nan') as weighted,
        0 as benchmark
    from persons
    left join weights on persons.household_key = weights.household_key
    group by weights.department, persons.sex, persons.age

    union all

    select
        department,
        sex,
        age_from as age,
        0 as weighted,
        population as benchmark
    from benchmarks
),

labelled as (
    select
        sides.*,
        coalesce(ages.label, 'ages in no cell') as cell
    from sides
    left join ages
        on sides.department = ages.department and sides.sex = ages.sex and sides.age = ages.age
),

totals as (
    select
        concat_ws(', ', coalesce('Department ' || department, 'The country'), cell) as place,
        sum(weighted) as weighted,
        sum(benchmark) as benchmark
    from labelled
    group by rollup (department, cell)
)

select
    concat(place, ': the weights sum to ', weighted, ' against a benchmark of ', benchmark, '.')
    || {{ rebuild_advice() }} as message
from totals
where {{ differs('weighted', 'benchmark') }}
