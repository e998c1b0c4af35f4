with settings as (select * from {{ ref('census_weights', 'settings') }}),

departments as (
    select distinct department from {{ ref('census_weights', 'population_benchmarks') }}
),

exceptions as (
    select unnest(map_entries(cast(
        settings_json -> '$.calibration.by_department' as map (varchar, json)
    )), recursive := true)
    from settings
),

chosen as (
    select
        coalesce(departments.department, exceptions.key) as department,
        departments.department is not null as has_benchmarks,
        coalesce(exceptions.value, settings.settings_json -> '$.calibration') as rules
    from departments
    full join exceptions on departments.department = exceptions.key
    cross join settings
)

select
    department,
    has_benchmarks,
    rules ->> 'cells' as cells,
    cast(rules ->> 'age_width' as integer) as age_width,
    cast(rules ->> 'min_cell_households' as bigint) as min_cell_households,
    cast(rules ->> '$.cell_ratio_bounds[0]' as double) as cell_ratio_lower,
    cast(rules ->> '$.cell_ratio_bounds[1]' as double) as cell_ratio_upper,
    cast(rules ->> '$.g_bounds[0]' as double) as g_lower,
    cast(rules ->> '$.g_bounds[1]' as double) as g_upper,
    cast(rules ->> '$.weight_bounds[0]' as double) as weight_lower,
    cast(rules ->> '$.weight_bounds[1]' as double) as weight_upper
from chosen
order by department
