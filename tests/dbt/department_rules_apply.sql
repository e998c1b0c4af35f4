with rules as (select * from {{ ref('census_weights', 'calibration_rules') }}),

known as (
    select {{ first_few('department') }} as departments
    from rules
    where has_benchmarks
    having count(*) > 0
)

select
    format(
        'census.yml: `calibration.by_department` names `{}`, which is not a department. The '
        || 'departments are {}. Write the code exactly as it is there, or remove the entry.',
        rules.department,
        known.departments
    ) as message
from rules
cross join known
where not rules.has_benchmarks
