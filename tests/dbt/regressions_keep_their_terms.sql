{{ config(severity='warn') }}

with fit as (select * from {{ ref('census_weights', 'propensity_fit') }}),

terms as (select * from {{ ref('census_weights', 'propensity_terms') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

noted as (
    select
        fit.*,
        if(fit.regression = 1, 'pes_households', 'pes_enumerations') as survey,
        terms.covariate,
        terms.is_built_in,
        terms.is_missing,
        terms.segment_id
    from fit
    left join terms on fit.term_key = terms.term_key
),

-- Only the user's own terms are reported when dropped, not the built-in classes of size and age.
simplified as (
    select
        covariate,
        note,
        list_sort(list(distinct term)) as terms,
        list_sort(list(distinct department) filter (where department is not null)) as departments
    from noted
    where
        not is_built_in and not is_missing and note != 'reference'
        and (households > 0 or note != 'absent')
    group by covariate, note
),

survey_strata as (
    select 'pes_households' as input, count(distinct cluster) as clusters
    from {{ ref('census_weights', 'stg_pes_households') }}
    group by stratum
    union all
    select 'pes_enumerations' as input, count(distinct cluster) as clusters
    from {{ ref('census_weights', 'stg_pes_enumerations') }}
    group by stratum
)

select
    format(
        'propensity.covariates.{}: the model was simplified{}, because {} {}. The weights '
        || 'correct for it less or not at all; see `propensity_coefficients`. {}',
        covariate,
        coalesce(
            ' in ' || len(departments) || ' department(s) ('
            || array_to_string(departments[:5], ', ') || if(len(departments) > 5, ', ...)', ')'),
            ''
        ),
        '`' || array_to_string(terms[:5], '`, `') || if(len(terms) > 5, '`, ...', '`'),
        case note
            when 'constant' then 'is constant'
            when 'collinear' then 'is collinear: other terms already say the same'
            when 'separated' then 'predicts the response perfectly (separation)'
            else 'has too few households in a regression'
        end,
        if(
            note in ('constant', 'collinear'),
            'Check its `sql`, and remove it if it adds nothing anywhere.',
            'Join its rare categories in its `sql`, or remove it.'
        )
    ) as message
from simplified

union all

select
    format(
        'propensity.covariates.{} is null for {} household(s). They are a class of their own where '
        || 'the data allow, and otherwise get the mean or the commonest category. To choose, write '
        || 'coalesce(...) around its `sql`.',
        covariate,
        sum(households)
    ) as message
from noted
where is_missing and regression = 1 and households > 0
group by covariate

union all

select
    format(
        '{}: `{}` is empty in {} row(s). {} Fill them in if the answers are known.',
        survey,
        covariate,
        survey_households,
        if(
            note is null or note = 'reference',
            'They stand for the census''s households in which it is null.',
            'They count as the mean or the commonest category, or are shrunk toward it.'
        )
    ) as message
from noted
where is_missing and survey_households > 0

union all

-- Four standard errors, and a tenth of the mean, or of its complement where that is smaller.
select
    format(
        '{}: `{}` averages {:.3g} in its households that the census counted, but {:.3g} in the '
        || 'census. If the two are not defined and coded alike, the weights are wrong. Check the '
        || 'column against `propensity.covariates.{}`, and its `summary`.',
        survey,
        min(term),
        arg_min(survey_mean, term),
        arg_min(census_mean, term),
        covariate
    ) as message
from noted
where
    not is_missing and not is_built_in and survey_households >= 10
    and abs(survey_mean - census_mean)
    > greatest(4 * survey_mean_se, 0.1 * least(abs(census_mean), abs(1 - census_mean)), 1e-6)
group by survey, covariate

union all

select
    format(
        '{} department(s) are too thin to fit, with fewer than propensity.min_web_households web '
        || 'households or none linked: {}. Each has one linkage rate, drawn toward the country''s, '
        || 'and no covariates. Check their `mode` and `linked`, or lower that setting.',
        count(*),
        {{ first_few('department') }}
    ) as message
from noted
where note = 'thin_department' and regression = 1
having count(*) > 0

union all

select
    format(
        '{} segment(s) have many web and field households but not one link: {}. They were left out '
        || 'of the fit, and get the chances of similar segments. Check that their links were '
        || 'recorded.',
        count(*),
        {{ first_few("department || '/' || segment_id") }}
    ) as message
from noted
where segment_id is not null and note is not null and regression = 1
having count(*) > 0

union all

select
    format(
        'Every household of the survey is {0}, so that regression corrects nothing. Check the '
        || 'column `{0}`.',
        model
    ) as message
from noted
where department is null and is_built_in and note = 'separated'

union all

select
    format(
        '{}: {} of its strata have a single cluster, which is compared with the mean of all and '
        || 'overstates the standard errors. Join such strata to similar ones.',
        survey_strata.input,
        count(*)
    ) as message
from survey_strata
cross join settings
where settings.propensity_input = 'pes_households' and survey_strata.clusters = 1
group by survey_strata.input
