with settings as (select * from {{ ref('census_weights', 'settings') }}),

stage_one as (select * from {{ ref('census_weights', 'stage_one_weights') }})

select
    variance_critical_value as critical_value,
    variance_min_households as min_households,
    variance_lonely_segment = 'grand_mean' as centres_lonely_strata,
    (select min(stage_one.correct_probability) < 1 from stage_one) as has_erroneous_records
from settings
