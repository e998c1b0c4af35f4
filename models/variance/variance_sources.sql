with sources as (
    {{ family_rows('sources') }}
),

rates as (
    select
        rate_key,
        count(distinct department) > 1 as is_shared
    from {{ ref('census_weights', 'variance_loadings') }}
    group by rate_key
)

select
    sources.rate_key,
    sources.source_key,
    sources.deviation,
    rates.is_shared
from sources
inner join rates on sources.rate_key = rates.rate_key
where sources.deviation > 0
