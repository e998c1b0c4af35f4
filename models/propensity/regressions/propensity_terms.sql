with covariates as (select * from {{ ref('census_weights', 'covariate_plan') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

segments as (
    select segments.*
    from {{ ref('census_weights', 'segment_linkage') }} as segments
    cross join settings
    where
        settings.propensity_takes_covariates and not settings.propensity_is_fitted_nationally
        and segments.households > 0
),

-- Each department has coefficients of its own under `fitted`; a survey's serve the whole country.
scopes as (
    select distinct department from segments
    union all
    select null as department from settings
    where propensity_is_fitted_nationally
),

levels as (
    select
        covariate_key,
        if(kind = 'shares', 'category', kind) as kind,
        false as is_missing,
        unnest(if(kind in ('category', 'shares'), categories, [null])) as category
    from covariates

    union all

    select
        covariate_key,
        if(kind = 'number', 'missing', 'category') as kind,
        true as is_missing,
        null as category
    from covariates
    where not is_built_in
),

terms as (
    select
        scopes.department,
        covariates.covariate || case
            when levels.is_missing then ' (missing)'
            else coalesce(' = ' || levels.category, '')
        end as term,
        levels.kind,
        levels.covariate_key,
        covariates.covariate,
        covariates.is_built_in,
        levels.is_missing,
        levels.category
    from levels
    inner join covariates on levels.covariate_key = covariates.covariate_key
    cross join scopes

    union all by name

    select
        department,
        '(segment) = ' || segment_id as term,
        'segment' as kind,
        true as is_built_in,
        false as is_missing,
        segment_key,
        segment_id
    from segments

    union all by name

    select
        scopes.department,
        '(missed links)' as term,
        'missed_links' as kind,
        true as is_built_in,
        false as is_missing
    from scopes
    cross join settings
    where settings.propensity_uses_web_links and settings.propensity_missed_links_se > 0
)

select
    cast(row_number() over (
        order by department, segment_key nulls first, covariate_key, is_missing, category
    ) as integer) as term_key,
    *
from terms
order by term_key
