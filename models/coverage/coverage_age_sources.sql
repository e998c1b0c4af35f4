with cells as (
    select cells.*
    from {{ ref('census_weights', 'coverage_predictions') }} as cells
    cross join {{ ref('census_weights', 'settings') }} as settings
    where settings.benchmarks_is_estimated or settings.calibration_reads_missed_members
),

slopes as (
    select slopes.*
    from {{ ref('census_weights', 'coverage_slopes') }} as slopes
    cross join {{ ref('census_weights', 'settings') }} as settings
    where
        slopes.measure = 'population'
        or (slopes.measure = 'reported' and settings.calibration_reads_missed_members)
),

sources as (select * from {{ ref('census_weights', 'coverage_sources') }})

select
    department,
    sex,
    age,
    source_key,
    sum(if(measure = 'population', effect, 0)) as population,
    sum(if(measure = 'reported', effect, 0)) as reported
from ({{ coverage_effects('cells', 'department, sex, age', 'slopes', 'sources') }})
group by department, sex, age, source_key
