{{ config(severity='warn') }}

with covariates as (
    select
        propensity_model,
        unnest(json_keys(settings_json, '$.propensity.covariates')) as covariate
    from {{ ref('census_weights', 'settings') }}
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
