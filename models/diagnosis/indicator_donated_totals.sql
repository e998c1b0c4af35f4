with indicators as (select * from {{ ref('census_weights', 'household_indicators') }}),

donations as (select * from {{ ref('census_weights', 'hot_deck_donations') }})

select
    donations.method,
    donations.department,
    indicators.variable,
    sum(indicators.y) as total
from indicators
inner join donations on indicators.household_key = donations.household_key
group by donations.method, donations.department, indicators.variable
