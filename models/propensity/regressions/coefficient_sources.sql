with fit as (select * from {{ ref('census_weights', 'propensity_fit') }}),

terms as (select * from {{ ref('census_weights', 'propensity_terms') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

-- Where answers are fitted, `variance_households` bounds the error of all coefficients instead.
sources as (
    select
        fit.regression,
        fit.term_key,
        unnest(fit.source_keys) as source_key,
        unnest(fit.deviations) as deviation,
        fit.department is null as is_shared
    from fit
    cross join settings
    where fit.term_key is not null and not settings.propensity_fits_answers

    union all

    select
        1 as regression,
        terms.term_key,
        {{ missed_links_key() }} as source_key,
        settings.propensity_missed_links_se as deviation,
        true as is_shared
    from terms
    cross join settings
    where terms.kind = 'missed_links'
)

select * from sources
where deviation != 0
order by source_key, regression, term_key
