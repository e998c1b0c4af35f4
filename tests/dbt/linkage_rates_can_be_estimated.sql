with segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

pools as (select * from {{ ref('census_weights', 'segment_pools') }}),

paradata as (select * from {{ ref('census_weights', 'paradata_totals') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    format(
        'Department {} has {} web households, {} of them linked, and a linkage rate needs {} with '
        || 'at least one linked. Check `mode` and `linked`, lower propensity.min_web_households, '
        || 'or choose another propensity.model (external or none).',
        segments.department,
        pools.pool_web_households,
        pools.pool_linked_households,
        settings.propensity_min_web_households
    ) as message
from segments
inner join pools on segments.segment_key = pools.segment_key
cross join settings
where not pools.is_stable and segments.households > 0
group by all

union all

select
    format(
        'segments: in {} segment(s), `web_households` exceeds the households enumerated, or '
        || 'neither it nor `mode` is given ({}). Correct the counts, add `mode`, or set '
        || 'propensity.model to linkage_rate if the file holds contacted households only.',
        count(*),
        {{ first_few("segments.department || '/' || segments.segment_id") }}
    ) as message
from segments
cross join settings
where
    settings.propensity_paradata = 'links_or_counts' and settings.propensity_has_two_captures
    and coalesce(segments.field_households, -1) < 0
having count(*) > 0

union all

select
    format(
        'propensity.model is {}, but no web household of the country is linked. Check `mode` and '
        || '`linked`, or choose another propensity.model (survey, external or none).',
        settings.propensity_model
    ) as message
from settings
cross join paradata
where settings.propensity_paradata = 'links' and paradata.linked = 0
