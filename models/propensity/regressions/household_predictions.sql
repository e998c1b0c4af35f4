with terms as (
    select * from {{ ref('census_weights', 'term_values') }}
    where {{ in_slice() }}
),

coefficients as (select * from {{ ref('census_weights', 'term_coefficients') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

log_odds as (
    select
        terms.household_key,
        {{ stable_sum('terms.value * coefficients.first_coefficient') }} as first_log_odds,
        {{ stable_sum('terms.value * coefficients.second_coefficient') }} as second_log_odds
    from terms
    inner join coefficients on terms.term_key = coefficients.term_key
    group by terms.household_key
),

-- No chance is below one in a million, so every weight is finite.
fitted as (
    select
        log_odds.household_key,
        settings.propensity_has_two_captures as has_two_captures,
        settings.propensity_weight_cap as cap,
        if(settings.propensity_uses_web_links, settings.propensity_missed_links_rate, 0) as missed,
        greatest(1 / (1 + exp(-log_odds.first_log_odds)), 1e-6) as first_chance,
        greatest(coalesce(1 / (1 + exp(-log_odds.second_log_odds)), 1), 1e-6) as second_chance
    from log_odds
    cross join settings
),

-- r and q under `fitted`. Missed links lower the chance of a link, and the odds of a web answer
-- among those known to be contacted, both by the share of links that were made.
chances as (
    select
        *,
        least(first_chance / (1 - missed), 1) as r,
        second_chance / (1 - missed * (1 - second_chance)) as q
    from fitted
),

modelled as (
    select
        *,
        if(has_two_captures, q + r - q * r, r) as propensity,
        if(has_two_captures, 1, q) as correct_probability
    from chances
),

capped as (
    select
        *,
        coalesce(correct_probability / propensity > cap, false) as is_capped
    from modelled
)

select
    household_key,
    first_chance,
    second_chance,
    case when has_two_captures then r end as contact_probability,
    case when has_two_captures then q end as web_probability,
    propensity,
    correct_probability,
    is_capped,
    if(is_capped, cap, correct_probability / propensity) as nonresponse_weight,
    case
        when is_capped then 0
        when r = 1 then 0
        when has_two_captures then -(1 - q) * r * (1 - first_chance) / propensity
        else -(1 - r)
    end as first_slope,
    case
        when is_capped then 0
        when has_two_captures then -(1 - r) * q * (1 - q) / propensity
        else 1 - q
    end as second_slope
from capped
order by household_key
