with totals as (select * from {{ ref('census_weights', 'age_totals') }}),

administrative as (select * from {{ ref('census_weights', 'stg_administrative_counts') }}),

spans as (select distinct age_from, age_to from totals),

-- Departments may group ages differently: a band starts only where no benchmark row is cut.
bands as (
    select
        age_from,
        lead(age_from) over (order by age_from) - 1 as age_to
    from (select distinct age_from from spans) as starts
    where
        not exists (
            select 1 from spans
            where
                spans.age_from < starts.age_from
                and starts.age_from <= coalesce(spans.age_to, starts.age_from)
        )
),

ages as (
    {{ by_single_age('bands') }}
),

added as (
    select
        administrative.sex,
        ages.age_from,
        sum(administrative.persons) as persons
    from administrative
    inner join ages on administrative.age = ages.age
    group by administrative.sex, ages.age_from
),

counts as (
    select
        totals.sex,
        ages.age_from,
        ages.age_to,
        sum(totals.enumerated) as enumerated,
        sum(totals.certainty_members + totals.start_total order by totals.department, ages.age)
            as adjusted,
        sum(totals.benchmark order by totals.department, ages.age) as benchmark
    from totals
    inner join ages on totals.age_from = ages.age
    group by totals.sex, ages.age_from, ages.age_to
)

select
    cast(counts.sex as varchar) as sex,
    counts.age_from,
    counts.age_to,
    cast(counts.enumerated as bigint) as enumerated,
    case
        when exists (select 1 from administrative) then cast(coalesce(added.persons, 0) as bigint)
    end as administrative,
    counts.adjusted,
    counts.benchmark
from counts
left join added on counts.sex = added.sex and counts.age_from = added.age_from
order by counts.sex, counts.age_from
