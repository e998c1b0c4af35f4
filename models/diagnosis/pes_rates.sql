with rates as (
    select 1 as preference, 'pes' as source, *, row_number() over () as position
    from {{ ref('census_weights', 'stg_pes') }}

    union all by name

    select
        2 as preference,
        'pes_persons' as source,
        domain,
        domain_value,
        net_undercount as omission_rate,
        net_undercount_se as se,
        clusters,
        bool_or(erroneous > 0 or omitted_within_households > 0) over () as has_other_errors,
        row_number() over () as position
    from {{ ref('census_weights', 'coverage_estimates') }}
    where domain not like '%/%'

    union all by name

    select 3 as preference, 'pes_households' as source, *, row_number() over () as position
    from {{ ref('census_weights', 'pes_household_rates') }}
)

select
    source,
    if(source = 'pes_households', 'household', 'person') as unit,
    domain,
    domain_value,
    omission_rate,
    if(source = 'pes', se, nullif(se, 0)) as se,
    coalesce(has_other_errors, false) as has_other_errors,
    position
from rates
where source = 'pes' or domain = 'all' or clusters >= {{ enough_clusters() }}
qualify preference = min(preference) over ()
