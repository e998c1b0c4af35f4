with cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

shares as (select * from {{ ref('census_weights', 'reported_shares') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

ages as (
    {{ by_sex_and_age('cells') }}
),

surveyed as (
    select
        ages.cell_key,
        sources.source_key,
        sum(sources.population) as population,
        sum(sources.reported) as reported
    from {{ ref('census_weights', 'coverage_age_sources') }} as sources
    inner join ages
        on
            sources.department = ages.department
            and sources.sex = ages.sex
            and sources.age = ages.age
    group by ages.cell_key, sources.source_key
)

-- The reported persons are the target times a share, and the survey may have given either.
select
    cells.department,
    cells.cell_key,
    surveyed.source_key,
    if(settings.benchmarks_is_estimated, surveyed.population, 0) as deviation,
    shares.share * deviation + if(
        settings.calibration_reads_missed_members,
        cells.target * (surveyed.reported - shares.share * surveyed.population) / shares.surveyed,
        0
    ) as reported_deviation
from surveyed
inner join cells on surveyed.cell_key = cells.cell_key
inner join shares on surveyed.cell_key = shares.cell_key
cross join settings
