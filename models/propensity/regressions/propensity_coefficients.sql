with fit as (select * from {{ ref('census_weights', 'propensity_fit') }}),

terms as (select * from {{ ref('census_weights', 'propensity_terms') }})

select
    coalesce(fit.department, 'all') as department,
    fit.model,
    fit.term,
    fit.term_key,
    terms.covariate,
    terms.category,
    fit.households,
    fit.coefficient,
    nullif(sqrt(list_dot_product(fit.deviations, fit.deviations)), 0) as se,
    fit.note,
    fit.segment_sd
from fit
left join terms on fit.term_key = terms.term_key
where
    terms.kind is distinct from 'segment'
    and (fit.households is distinct from 0 or fit.note is distinct from 'absent')
order by fit.department, fit.regression, fit.position
