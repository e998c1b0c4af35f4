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
        || 'inside them are not controlled; see `from calibration_cells where is_merged`. Publish '
        || 'those ages in groups, or choose the groups with calibration.age_width. To merge fewer, '
        || 'lower calibration.min_cell_households or widen calibration.cell_ratio_bounds.',
        100 * settings.warnings_merged_share,
        count(*),
        {{ first_few(
            "format('{} ({:.1f}%)', departments.department, 100 * departments.merged_share)") }}
    ) as message
from departments
cross join settings
where departments.merged_share > settings.warnings_merged_share
group by settings.warnings_merged_share
