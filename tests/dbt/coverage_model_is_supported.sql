{{ config(severity='warn') }}

with coefficients as (select * from {{ ref('census_weights', 'coverage_coefficients') }}),

sample as (select * from {{ ref('census_weights', 'coverage_sample') }}),

given as (select distinct input from {{ ref('census_weights', 'input_files') }}),

notes (note, finding) as (
    values
    ('absent', 'the survey has nobody in'),
    ('one_cluster', 'the survey has one cluster of'),
    ('few_persons', 'the survey has under 10 persons in'),
    ('separated', 'everybody or nobody was matched in')
),

strata as (
    select
        input,
        coalesce(stratum, '(none)') as stratum,
        count(distinct cluster) as clusters,
        count(*) over (partition by input) as strata
    from sample
    group by input, stratum
)

-- Few records are erroneous, so the other regressions shrink some terms in any survey.
select
    format(
        'pes_persons: {} {} class(es): {}. Their coverage is shrunk toward that of the others, '
        || 'with an error to match; see `coverage_coefficients`. Wider benchmarks.age_classes or '
        || 'fewer covariates need less of the survey.',
        notes.finding, count(*), {{ first_few('coefficients.term') }}
    ) as message
from coefficients
inner join notes on coefficients.note = notes.note
where coefficients.model = 'matched'
group by notes.finding

union all

select
    'pes_persons: everybody was matched, so no omission is estimated, and no error of it. Check '
    || 'that the file holds the persons who were not found in the census too.' as message
from coefficients
where model = 'matched' and term_key = 1 and note = 'constant'

union all

select
    format(
        'pes_persons: {} department(s) have under {{ enough_clusters() }} clusters, so their '
        || 'standard errors are uncertain and tend to be too small: {}. Publish their coverage '
        || 'with caution.',
        count(*), {{ first_few('category') }}
    ) as message
from coefficients
where
    model = 'matched' and covariate = 'department'
    and clusters between 2 and {{ enough_clusters() }} - 1
having count(*) > 0

union all

select
    if(
        min(strata) = 1,
        input || ': all rows are in one `cluster`, so each person is taken as a cluster, and the '
        || 'errors are too small. Give the primary sampling unit, or else the household.',
        format(
            '{}: {} strata have one cluster, which is compared with the mean of all clusters: {}. '
            || 'To avoid that, give each the `stratum` of a similar one.',
            input, count(*), {{ first_few('stratum') }}
        )
    ) as message
from strata
where clusters = 1
group by input

union all

select
    'pes_persons: it has out-movers, and in-movers who were matched. Both stand for the same '
    || 'people, so the out-movers were not used. To use them instead, leave `matched` empty for '
    || 'the in-movers.' as message
from sample
having bool_or(movers = 'in_movers')

union all

select
    input || ' is not used, because there is no pes_persons. Add that input, or remove this one.'
        as message
from given
where input in ('pes_person_enumerations', 'sex_ratios') and not exists (select 1 from sample)
