{{ config(severity='warn') }}

with settings as (select * from {{ ref('census_weights', 'settings') }}),

covariates as (
    select
        propensity_model,
        unnest(json_keys(settings_json, '$.propensity.covariates')) as covariate
    from settings
    where not propensity_takes_covariates
)

select
    format(
        'propensity.covariates ({}) change no weight, because propensity.model is {}. Choose '
        || 'fitted or survey, or remove them.',
        {{ first_few('covariates.covariate') }},
        covariates.propensity_model
    ) as message
from covariates
group by covariates.propensity_model

union all

select
    format(
        'propensity.columns changes no weight, because propensity.model is {}. Choose fitted, or '
        || 'remove it.',
        propensity_model
    ) as message
from settings
where
    json_extract_string(settings_json, '$.propensity.columns') != '[]'
    and not propensity_fits_answers

union all

select
    format(
        'propensity.missed_links changes no weight, because propensity.model is {}, which uses no '
        || 'web links. Remove it.',
        propensity_model
    ) as message
from settings
where propensity_missed_links_rate > 0 and not propensity_uses_web_links
