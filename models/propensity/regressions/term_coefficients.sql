with fit as (select * from {{ ref('census_weights', 'propensity_fit') }})

select
    term_key,
    department,
    term,
    coalesce(min(coefficient) filter (where regression = 1), 0) as first_coefficient,
    case
        when max(max(regression)) over () = 2
            then coalesce(min(coefficient) filter (where regression = 2), 0)
    end as second_coefficient
from fit
where term_key is not null
group by term_key, department, term

union all

select
    term_key,
    department,
    term,
    0 as first_coefficient,
    0 as second_coefficient
from {{ ref('census_weights', 'propensity_terms') }}
where kind = 'missed_links'
order by term_key
