with given as (select * from {{ ref('census_weights', 'given_targets') }}),

sizes as (select * from {{ ref('census_weights', 'size_totals') }}),

totals as (
    select
        given.* exclude (reported_total)  -- noqa: RF02
        replace (coalesce(given.total, sizes.total) as total)
    from given
    left join sizes on given.group_key = sizes.group_key
)

select
    *,
    total - certainty_part as target
from totals
order by control_key
