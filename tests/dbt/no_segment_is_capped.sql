{{ config(severity='warn') }}

select
    format(
        '{} segment(s) have {} households whose weight is held at propensity.weight_cap, '
        || 'so they stay undercounted: {}. Check their fieldwork counts in `outlier_segments`. '
        || 'If those are right, raise the cap, at some cost in precision.',
        count(*),
        sum(capped_households),
        {{ first_few("department || '/' || segment_id") }}
    ) as message
from {{ ref('census_weights', 'segment_propensities') }}
where is_capped
having count(*) > 0
