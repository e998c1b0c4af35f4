with strata as (select * from {{ ref('census_weights', 'variance_strata') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    format(
        '{} segment(s) have a single household, from which no variance can be estimated: {}. '
        || 'Join them to neighbours, or set variance.lonely_segment to adjust or certainty.',
        count(*),
        {{ first_few("segments.department || '/' || segments.segment_id") }}
    ) as message
from strata
inner join segments on strata.segment_key = segments.segment_key
cross join settings
where
    settings.variance_lonely_segment = 'fail' and strata.households = 1 and not strata.is_certainty
having count(*) > 0
