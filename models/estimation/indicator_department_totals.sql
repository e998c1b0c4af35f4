with indicators as (select * from {{ ref('census_weights', 'household_indicators') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }})

select
    weights.department,
    indicators.variable,
    sum(indicators.y) as unweighted,
    sum(indicators.y * weights.nonresponse_weight) as inverse_probability,
    sum(indicators.y * weights.nonresponse_weight * weights.locality_factor) as started,
    sum(indicators.y * weights.weight) as calibrated
from indicators
inner join weights on indicators.household_key = weights.household_key
group by weights.department, indicators.variable
