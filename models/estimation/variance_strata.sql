with classes as (select * from {{ ref('census_weights', 'response_classes') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

totals as (
    select
        weights.stratum,
        {{ stable_sum('weights.weight') }} as weight,
        {{ stable_sum('weights.nonresponse_weight') }} as nonresponse_weight,
        count(*) filter (
            where weights.at_bound is not null and least(
                abs(weights.weight - settings.calibration_weight_bounds_lower),
                abs(weights.weight - settings.calibration_weight_bounds_upper)
            ) < 1e-12
        ) as at_weight_bound
    from weights
    cross join settings
    group by weights.stratum
),

strata as (
    select
        classes.stratum,
        classes.department,
        classes.segment_key,
        classes.is_certainty,
        if(classes.is_capped, 0, 1 - totals.at_weight_bound / classes.households)
            as responsive_share,
        classes.households as m,
        classes.nonresponse_weight as d,
        pools.linkage_rate as r,
        settings.propensity_model as model,
        settings.variance_lonely_segment as lonely_segment,
        case
            when settings.propensity_model = 'none'
                then least(1, classes.households / totals.weight)
            when settings.propensity_model like '%hot_deck'
                then classes.households / totals.nonresponse_weight
            else classes.propensity
        end as sampling_fraction,
        -- A file of contacted households holds the L linked ones; the rest are field households.
        case
            when settings.propensity_model = 'linkage_rate' and segments.has_given_counts
                then greatest(segments.households - segments.linked_households, 0)
            else segments.field_households
        end as p
    from classes
    inner join totals on classes.stratum = totals.stratum
    inner join segments on classes.segment_key = segments.segment_key
    left join pools on classes.segment_key = pools.segment_key
    cross join settings
)

select
    stratum,
    department,
    segment_key,
    is_certainty,
    m as households,
    sampling_fraction,
    responsive_share,
    case
        when m > 1 then (1 - sampling_fraction) * m / (m - 1)
        when lonely_segment = 'certainty' then 0
        else 1 - sampling_fraction
    end as square_factor,
    case when m > 1 then (1 - sampling_fraction) / (m - 1) else 0 end as centring_factor,
    case
        when is_certainty or model like '%hot_deck' then 0
        -- An uncentred square already holds the chance that a lone household is missed.
        when model in ('external', 'none') then if(m > 1, (1 - sampling_fraction) / m, 0)
        -- One more field household adds 1 / r where the weights respond, and d where they cannot.
        else p * (1 - r) * power((responsive_share / (r * d) + 1 - responsive_share) / m, 2)
    end as count_factor
from strata
order by stratum
