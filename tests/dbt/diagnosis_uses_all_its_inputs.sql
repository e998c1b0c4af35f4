{{ config(severity='warn') }}

with poverty as (select * from {{ ref('census_weights', 'poverty_fit') }}),

comparison as (select * from {{ ref('census_weights', 'pes_comparison') }}),

donations as (select * from {{ ref('census_weights', 'hot_deck_donations') }}),

segments as (select * from {{ ref('census_weights', 'stg_segments') }}),

age_groups as (
    select
        domain_value as label,
        {{ ages_in('domain_value') }} as ages
    from comparison
    where domain = 'age_group'
),

-- Both hot-decks draw on the whole department at last, so one of them shows the shortfall.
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

-- One group within another, such as 15-24 within 15+, is no mistake.
select
    format(
        'pes: some age groups overlap, so the shared ages count in both: {}. Both ends of a group '
        || 'are included; if it means "10 to under 20", write 10-19.',
        {{ first_few("younger.label || ' and ' || older.label") }}
    ) as message
from age_groups as younger
inner join age_groups as older
    on
        younger.ages[1] < older.ages[1]
        and younger.ages[-1] between older.ages[1] and older.ages[-1] - 1
having count(*) > 0

union all

select
    format(
        'pes: {} row(s) match nobody in the census and were not compared: {}. `domain` must be '
        || 'all, age_group (with values such as 25-34 or 65+) or a column of persons or '
        || 'households, and `domain_value` one of its values in the release. Write a section, '
        || 'segment or locality whose code is in several departments as department/code.',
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
