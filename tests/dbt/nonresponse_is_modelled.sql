{{ config(severity='warn') }}

with settings as (select * from {{ ref('census_weights', 'settings') }}),

localities as (select * from {{ ref('census_weights', 'locality_factors') }}),

cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

corrections as (
    select
        propensity_has_stage_one,
        (select bool_or(cells.sex != 'all') from cells) as has_sexes,
        (select count(*) > count(distinct cells.department || cells.sex) from cells) as has_ages,
        (select sum(localities.enumerated) > 0 from localities) as has_localities,
        nullif(array_to_string(json_keys(settings_json, '$.controls'), ', '), '') as controls
    from settings
)

select
    concat(
        'propensity.model is none, so the weights correct only the counts by department',
        case when has_ages then ', sex and age' when has_sexes then ' and sex' end,
        if(has_localities, ', by locality', ''),
        ', and the totals of the controls ' || controls,
        '. Where the people missed differ in other ways (poorer, immigrant, living alone), the ',
        'estimates keep that bias, and no standard error shows it. With a post-enumeration ',
        'survey, set propensity.model to survey or external; with web linkage, to fitted or ',
        'dual_system.'
    ) as message
from corrections
where not propensity_has_stage_one
