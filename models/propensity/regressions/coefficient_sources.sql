with sources as (
    select
        regression,
        term_key,
        unnest(source_keys) as source_key,
        unnest(deviations) as deviation,
        department is null as is_shared
    from {{ ref('census_weights', 'propensity_fit') }}
    where term_key is not null
)

select * from sources
where deviation != 0
order by source_key, regression, term_key
