with persons as (select * from {{ ref('census_weights', 'stg_persons') }}),

households as (select * from {{ ref('census_weights', 'stage_one_weights') }}),

benchmarks as (
    select
        *,
        cast(row_number() over (order by department, sex, age_from) as integer) as age_key
    from {{ ref('census_weights', 'population_benchmarks') }}
),

counted as (
    select
        ages.age_key,
        count(*) as enumerated,
        count(*) filter (where households.is_certainty) as certainty_members,
        count(distinct case when not households.is_certainty then persons.household_key end)
            as households,
        {{ stable_sum('case when not households.is_certainty then households.start_weight end') }}
            as start_total
    from {{ persons_in('benchmarks') }}
    group by ages.age_key
)

select
    benchmarks.department,
    benchmarks.sex,
    benchmarks.age_from,
    benchmarks.age_to,
    benchmarks.population as benchmark,
    benchmarks.se as benchmark_se,
    coalesce(counted.enumerated, 0) as enumerated,
    coalesce(counted.certainty_members, 0) as certainty_members,
    coalesce(counted.households, 0) as households,
    coalesce(counted.start_total, 0) as start_total
from benchmarks
left join counted on benchmarks.age_key = counted.age_key
