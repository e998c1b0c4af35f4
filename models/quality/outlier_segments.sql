with weights as (select * from {{ ref('census_weights', 'household_weights') }}),

segments as (select * from {{ ref('census_weights', 'segment_propensities') }}),

by_segment as (
    select
        department,
        segment_id,
        {{ stable_sum('weight') }} / count(*) as mean_weight,
        min(weight) as min_weight,
        max(weight) as max_weight,
        count(at_bound) as households_at_bound
    from weights
    where not is_certainty
    group by department, segment_id
),

quartiles as (
    select
        department,
        quantile_cont(mean_weight, 0.25) as lower_quartile,
        quantile_cont(mean_weight, 0.75) as upper_quartile
    from by_segment
    group by department
),

-- Tukey's outer fences. The floor on the spread keeps near-equal weights from all standing out.
fences as (
    select
        department,
        lower_quartile - 3 * greatest(upper_quartile - lower_quartile, 0.01) as lower_fence,
        upper_quartile + 3 * greatest(upper_quartile - lower_quartile, 0.01) as upper_fence
    from quartiles
)

select
    segments.department,
    segments.segment_id,
    case
        when segments.is_capped then 'capped'
        when by_segment.mean_weight > fences.upper_fence then 'high'
        else 'low'
    end as reason,
    by_segment.mean_weight,
    by_segment.min_weight,
    by_segment.max_weight,
    fences.lower_fence,
    fences.upper_fence,
    by_segment.households_at_bound,
    segments.households,
    segments.web_households,
    segments.linked_households,
    segments.field_households,
    segments.pool_level,
    segments.linkage_rate,
    segments.propensity
from segments
inner join by_segment
    on segments.department = by_segment.department and segments.segment_id = by_segment.segment_id
inner join fences on segments.department = fences.department
where
    segments.is_capped
    or by_segment.mean_weight not between fences.lower_fence and fences.upper_fence
order by by_segment.mean_weight desc, segments.segment_key asc
