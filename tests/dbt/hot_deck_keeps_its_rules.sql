with donations as (select * from {{ ref('census_weights', 'hot_deck_donations') }}),

households as (select * from {{ ref('census_weights', 'stg_households') }}),

segments as (select * from {{ ref('census_weights', 'stg_segments') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

donors as (
    select
        method,
        department,
        household_key,
        count(*) as uses
    from donations
    group by method, department, household_key
),

supply as (
    select
        method,
        department,
        segment_id,
        count(*) as donations
    from donations
    group by method, department, segment_id
)

select
    format(
        'propensity.model is {}, but `segments` gives no `absent_households`. Add that column, '
        || 'with the count of dwellings whose residents were absent, or choose another model.',
        propensity_model
    ) as message
from settings
where
    propensity_family = 'hot_deck'
    and not exists (
        select 1 from segments
        where segments.absent_households is not null
    )

union all

select
    format(
        '{}: {} donor(s) are certainty units, belong to another department or were used more '
        || 'often than hot_deck.max_uses.',
        donors.method,
        count(*)
    ) || {{ rebuild_advice() }} as message
from donors
left join households on donors.household_key = households.household_key
cross join settings
where
    donors.uses > settings.hot_deck_max_uses
    or donors.department is distinct from households.department
    or {{ is_certainty_unit('households', 'settings') }}
group by donors.method

union all

select
    format(
        '{}: {} segment(s) received more households than were absent.', supply.method, count(*)
    ) || {{ rebuild_advice() }} as message
from supply
left join segments
    on supply.department = segments.department and supply.segment_id = segments.segment_id
where supply.donations > coalesce(segments.absent_households, 0)
group by supply.method
