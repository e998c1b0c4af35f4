with households as (
    select * from {{ ref('census_weights', 'input_household_rows') }}
),

persons as (
    select * from {{ ref('census_weights', 'input_persons') }}
),

sizes as (
    select
        household_id,
        count(*) filter (where source is distinct from 'administrative') as household_size
    from persons
    where household_id is not null
    group by household_id
)

select
    households._file as file,
    coalesce(households.household_id, sizes.household_id) as household_id,
    households.department,
    households.segment_id,
    households.section_id,
    households.segment_type,
    households.locality_id,
    coalesce(households.dwelling_type, 'private') as dwelling_type,
    coalesce(households.is_certainty, false) as is_certainty,
    households.mode,
    households.linked,
    households.visits,
    sizes.household_size::integer as household_size
from households
full outer join sizes on households.household_id = sizes.household_id
