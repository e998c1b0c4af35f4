with households as (
    select * from {{ ref('census_weights', 'input_households') }}
)

select
    (row_number() over (order by department, segment_id, household_id))::integer as household_key,
    household_id,
    department,
    segment_id,
    section_id,
    segment_type,
    locality_id,
    dwelling_type,
    is_certainty,
    mode,
    linked,
    visits,
    household_size
from households
where household_size > 0 and {{ all_inputs_are_valid() }}
order by household_key
