with sources as (
    select
        *,
        count(*) over (partition by rate_key) as sources_of_rate
    from {{ ref('census_weights', 'variance_sources') }}
    where not is_shared
)

-- A pair is listed under its smaller pool. A segment that borrows the rate of a whole department
-- then finds a few rows, not one for every segment in that pool.
select
    one.rate_key,
    two.rate_key as other_key,
    sum(one.deviation * two.deviation) as covariance
from sources as one
inner join sources as two on one.source_key = two.source_key
where (one.sources_of_rate, one.rate_key) <= (two.sources_of_rate, two.rate_key)
group by one.rate_key, two.rate_key
order by one.rate_key, two.rate_key
