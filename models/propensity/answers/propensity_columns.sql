with planned as (select * from {{ ref('census_weights', 'answer_plan') }}),

answers as (select * from {{ ref('census_weights', 'answer_screening') }}),

screened as (
    select
        unit,
        column_name,
        count(*) filter (where is_fitted) as terms,
        case
            when terms > 0 then null
            when bool_and(is_paradata or is_reference or households = 0) then 'paradata'
            else 'not_listed'
        end as reason
    from answers
    group by unit, column_name

    union all

    select
        unit,
        column_name,
        0 as terms,
        reason
    from planned
    where reason is not null
)

select
    unit,
    column_name,
    reason is null as is_used,
    reason,
    cast(terms as integer) as terms
from screened
order by unit, column_name
