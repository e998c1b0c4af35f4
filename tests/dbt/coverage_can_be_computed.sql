with settings as (select * from {{ ref('census_weights', 'settings') }}),

found as (select * from {{ ref('census_weights', 'stg_pes_persons') }}),

checked as (select * from {{ ref('census_weights', 'stg_pes_person_enumerations') }}),

ratios as (select * from {{ ref('census_weights', 'stg_sex_ratios') }}),

departments as (select distinct department from {{ ref('census_weights', 'stg_households') }}),

samples as (
    select 'pes_persons' as input, 'matched' as name, _file, _row, department, matched as response
    from found
    union all
    select
        'pes_person_enumerations' as input,
        'correct' as name,
        _file,
        _row,
        department,
        correct as response
    from checked
)

select problem as message from {{ ref('census_weights', 'coverage_plan') }}
where problem is not null

union all

select
    format(
        '{0}: column `department` names a department that the census lacks in {1:,} row(s): {2}. '
        || 'Code it as the census does ({3}), or leave those rows out with `inputs.{4}.where`.',
        coalesce(samples._file, samples.input),
        count(*),
        array_to_string(arg_min(
            concat('data row ', samples._row, ' (', samples.department, ')'),
            coalesce(samples._row, 0),
            5
        ), '; '),
        (select {{ first_few('known.department') }} from departments as known),
        samples.input
    ) as message
from samples
anti join departments on samples.department = departments.department
group by samples.input, samples._file

union all

select
    format(
        '{}: no row has `{}` true or above 0. Check the column and its codes (`inputs.{}.codes`).',
        coalesce(min(_file), input), name, input
    ) as message
from samples
group by input, name
having coalesce(max(response), 0) = 0

union all

select
    format(
        '{}: `calibration.missed_members: survey` needs `household_matched` for the persons who '
        || 'were not matched. Add that column, or set missed_members to a share such as 0.02.',
        coalesce(min(found._file), 'pes_persons')
    ) as message
from found
cross join settings
where settings.calibration_reads_missed_members and found.matched < 1
having count(*) > 0 and count(found.household_matched) = 0

union all

select
    format(
        'sex_ratios: the groups of `age` that start at {} overlap another. Keep one row for each '
        || 'age; `inputs.sex_ratios.where` can leave out the others.',
        {{ first_few('age_from') }}
    ) as message
from (
    select age_from from ratios
    qualify age_from <= lag(coalesce(age_to, {{ oldest_age() }})) over (order by age_from, age_to)
) as overlapping
having count(*) > 0
