with fit as (
    select
        source,
        unnest(segments, recursive := true)  -- noqa: AL03
    from {{ ref('census_weights', 'poverty_fit') }}
),

direct as (select * from {{ ref('census_weights', 'stg_direct_estimates') }}),

segments as (select * from {{ ref('census_weights', 'segment_propensities') }})

select
    fit.department,
    fit.segment_id,
    fit.source,
    fit.poverty,
    fit.mse,
    direct.estimate as direct_estimate,
    direct.variance as direct_variance,
    fit.synthetic,
    fit.shrinkage,
    segments.undercoverage
from fit
left join direct on fit.department = direct.department and fit.segment_id = direct.segment_id
left join segments on fit.department = segments.department and fit.segment_id = segments.segment_id
order by fit.department, fit.segment_id
