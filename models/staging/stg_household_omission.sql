with settings as (
    select * from {{ ref('census_weights', 'settings') }}
),

households as (
    select * from {{ ref('census_weights', 'stg_households') }}
),

classes as (
    {{ household_classes() }}
),

rates as (
    select
        _class as class,
        (row_number() over (order by _class))::integer as omission_class,
        omission_rate,
        se
    from {{ checked_input('omission_rates') }}
)

select
    households.household_key,
    rates.omission_class,
    rates.omission_rate,
    rates.se
from households
inner join classes on households.household_id = classes.household_id
inner join rates on classes.class = rates.class
cross join settings
where not {{ is_certainty_unit('households', 'settings') }}
