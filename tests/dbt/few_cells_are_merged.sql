{{ config(severity='warn') }}

with cells as (select * from {{ ref('census_weights', 'calibration_cells') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

departments as (
    select
        department,
        sum(benchmark) filter (where is_merged) / sum(benchmark) as merged_share
    from cells
    group by department
)

select
    format(
        'Merged age cells hold over {:g}% of the population in {} department(s): {}. Single ages '
        || 'inside them are not controlled; see `from calibration_cells where is_merged`.',
        100 * settings.warnings_merged_share,
        count(*),
        {{ first_few(
            "format('{} ({:.1f}%)', departments.department, 100 * departments.merged_share)") }}
    ) as message
from departments
cross join settings
where departments.merged_share > settings.warnings_merged_share
group by settings.warnings_merged_share
