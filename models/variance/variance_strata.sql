with classes as (select * from {{ ref('census_weights', 'response_classes') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

bounds as (select * from {{ ref('census_weights', 'calibration_rules') }}),

totals as (
    select
        weights.stratum,
        {{ stable_sum('weights.weight') }} as weight,
        {{ stable_sum('weights.weight / weights.locality_factor') }} as weight_less_locality,
        {{ stable_sum('round(' ~ weight_response('weights', 'bounds') ~ ', 11)') }} as response
    from weights
    inner join bounds on weights.department = bounds.department
    group by weights.stratum
),

strata as (
    select
        classes.stratum,
        classes.department,
        classes.segment_key,
        classes.is_certainty,
        classes.is_capped,
        classes.propensity,
        classes.households as m,
        classes.nonresponse_weight as d,
        pools.contact_rate as r,
        if(classes.is_capped, 0, totals.response / classes.households) as s,
        -- A file of contacted households holds the L linked ones; the rest are field households.
        case
            when not settings.propensity_has_two_captures and segments.has_given_counts
                then greatest(
                    segments.households - segments.linked_households * pools.uncontacted_share, 0
                )
            else segments.field_households
        end as p,
        totals.weight / classes.households as mean_weight,
        totals.weight_less_locality / classes.households as implied_weight,
        settings.propensity_has_stage_one as has_stage_one,
        settings.propensity_count_error as count_error,
        settings.variance_lonely_segment as lonely_segment,
        settings.calibration_adjust = 'omitted' and settings.propensity_is_revised
        and not classes.is_capped as is_rescaled
    from classes
    inner join totals on classes.stratum = totals.stratum
    inner join segments on classes.segment_key = segments.segment_key
    left join pools on classes.segment_key = pools.segment_key
    cross join settings
),

-- Calibrating the omitted part revises the odds of omission, and with them φ and r.
chances as (
    select
        *,
        s / (r * d) + 1 - s as field_response,
        case
            when not has_stage_one then least(1, 1 / mean_weight)
            when is_rescaled then least(1, 1 / implied_weight)
            else propensity
        end as phi,
        if(is_rescaled, 1 / greatest(implied_weight * field_response, 1), r) as contact
    from strata
),

design as (
    select
        *,
        case
            when m > 1 then (1 - phi) * m / (m - 1)
            when lonely_segment = 'certainty' then 0
            else 1 - phi
        end as square_factor,
        case when m > 1 then (1 - phi) / (m - 1) else 0 end as centring_factor
    from chances
)

select
    stratum,
    department,
    segment_key,
    is_certainty,
    m as households,
    phi as sampling_fraction,
    cast(s as double) as responsive_share,
    square_factor,
    centring_factor,
    case
        when is_certainty or count_error = 'none' then 0
        -- Each household is missed on its own, so its square is not centred: k undoes the centring.
        when count_error = 'household' then centring_factor
        -- An uncentred square already holds the chance that a lone household is missed.
        when count_error = 'stratum' then if(m > 1, (1 - phi) / m, 0)
        -- One more field household adds 1 / r where the weights respond, and d where they cannot.
        when count_error = 'field' then p * (1 - contact) * power(field_response / m, 2)
    end as count_factor
from design
order by stratum
