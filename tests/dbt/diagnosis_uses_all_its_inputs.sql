{{ config(severity='warn') }}

with poverty as (select * from {{ ref('census_weights', 'poverty_fit') }}),

comparison as (select * from {{ ref('census_weights', 'pes_comparison') }}),

donations as (select * from {{ ref('census_weights', 'hot_deck_donations') }}),

segments as (select * from {{ ref('census_weights', 'stg_segments') }}),

-- Either deck ends by drawing on the whole department, so both fall short by the same number.
shortfalls as (
    select
        department,
        sum(households) as households
    from (
        select
            department,
            absent_households as households
        from segments
        union all
        select
            department,
            -1 as households
        from donations
        where method = 'hot_deck'
    ) as balance
    group by department
)

select problem as message
from poverty
where problem is not null

union all

select
    format(
        'pes: {} row(s) match nobody in the census and were not compared: {}. `domain` must be '
        || 'all, age_group (with values such as 25-34 or 65+) or a column of persons or '
        || 'households, and `domain_value` one of its values in the release.',
        count(*),
        {{ first_few("concat_ws(' ', domain, domain_value)") }}
    ) as message
from comparison
where enumerated is null
having count(*) > 0

union all

select
    format(
        'segments: the hot-deck found no donor for {} absent household(s) in department(s) {}. '
        || 'Check `absent_households`, or raise hot_deck.max_uses.',
        cast(sum(households) as bigint),
        {{ first_few('department') }}
    ) as message
from shortfalls
where households > 0
having count(*) > 0
