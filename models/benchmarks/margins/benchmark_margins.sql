with margins as (
    select
        'department' as margin,
        department,
        null::varchar as sex,
        null::integer as age_from,
        null::integer as age_to,
        population::double as given
    from {{ ref('census_weights', 'stg_department_totals') }}
    union all
    select 'sex_age' as margin, department, sex, age_from, age_to, population as given
    from {{ ref('census_weights', 'benchmark_groups') }}
),

sums as (
    select
        sum(given order by given) filter (where margin = 'department') as of_departments,
        sum(given order by given) filter (where margin = 'sex_age') as of_ages
    from margins
)

select
    margins.margin,
    margins.department,
    margins.sex,
    margins.age_from,
    margins.age_to,
    margins.given,
    case
        when margins.margin = 'department' then margins.given
        else margins.given * (sums.of_departments / sums.of_ages)
    end as reconciled
from margins
cross join sums
cross join {{ ref('census_weights', 'settings') }} as settings
where settings.benchmarks_source = 'margins'
