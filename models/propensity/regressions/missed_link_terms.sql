with predictions as (select * from {{ ref('census_weights', 'household_predictions') }}),

households as (select * from {{ ref('census_weights', 'household_frame') }}),

terms as (select * from {{ ref('census_weights', 'propensity_terms') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

-- With ε the rate of missed links, ∂ log d / ∂ε is −(1 − q) / (1 − ε): this value × `first_slope`.
select
    predictions.household_key,
    terms.term_key,
    -(1 - predictions.web_probability) / (1 - settings.propensity_missed_links_rate)
    / predictions.first_slope as value
from terms
inner join households on terms.department = households.department
inner join predictions on households.household_key = predictions.household_key
cross join settings
where terms.kind = 'missed_links' and predictions.first_slope != 0
