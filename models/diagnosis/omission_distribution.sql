with segments as (select * from {{ ref('census_weights', 'segment_propensities') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

sized as (
    select
        segments.*,
        segments.households / segments.propensity as true_households,
        segments.households * segments.nonresponse_weight as weighted_households
    from segments
    cross join settings
    where settings.propensity_has_stage_one
)

select
    coalesce(department, 'all') as department,
    count(*) as segments,
    1 - sum(households) / sum(true_households order by segment_key) as omission_rate,
    avg(undercoverage order by segment_key) as mean,
    min(undercoverage) as minimum,
    {% for percent in (5, 25, 50, 75, 95) -%}
    quantile_cont(undercoverage, {{ percent / 100 }}) as p{{ '%02d' % percent }},
    {% endfor -%}
    max(undercoverage) as maximum,
    sum(true_households * (1 / propensity - 1) order by segment_key)
    / sum(true_households order by segment_key) as weight_variance,
    sum(weighted_households * (nonresponse_weight - 1) order by segment_key)
    / sum(weighted_households order by segment_key) as capped_weight_variance
from sized
group by rollup (department)
having count(*) > 0
order by grouping(department) desc, min(department) asc
