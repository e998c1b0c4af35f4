with households as (select * from {{ ref('census_weights', 'household_frame') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

sizes as (
    select
        paradata.households as in_country,
        settings.propensity_sample_households // if(settings.propensity_fits_answers, 1, 2)
            as in_sample
    from {{ ref('census_weights', 'paradata_totals') }} as paradata
    cross join {{ ref('census_weights', 'settings') }} as settings
    where settings.propensity_has_two_captures and paradata.linked > 0
)

-- Households are compared with their neighbours, so the sample takes evenly spaced runs of keys.
select
    households.household_key,
    households.department,
    segments.segment_key,
    coalesce(households.mode = 'CAWI', false) as is_web,
    coalesce(households.mode = 'CAWI' and households.linked, false) as is_linked,
    bool_or(is_linked) over (partition by segments.segment_key) as segment_has_links
from households
inner join segments
    on households.department = segments.department and households.segment_id = segments.segment_id
cross join sizes
where
    not households.is_certainty
    and cast(households.household_key // 128 as bigint) * sizes.in_sample % sizes.in_country
    < sizes.in_sample
order by households.household_key
