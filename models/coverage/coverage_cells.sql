{%- set plan = planned_coverage() -%}
{%- set covariates = plan | selectattr('census_sql') | list -%}

with settings as (select * from {{ ref('census_weights', 'settings') }}),

households as (select * from {{ ref('census_weights', 'stg_households') }}),

classes as (
    {{ age_classes('settings') }}
),

-- The users' files are read only if a covariate needs them.
persons as (
    select household_key, sex, age from {{ ref('census_weights', 'stg_persons') }}
    where {{ 'true' if plan and not covariates else 'false' }}

    union all by name

    select
        household_key,
        sex,
        {%- for covariate in covariates %}
        {{ covariate.census_sql }} as {{ covariate.column }},
        {%- endfor %}
        age
    from {{ ref('census_weights', 'enumerated_persons') }}
    where {{ 'true' if covariates else 'false' }}
),

counts as (
    select
        households.department,
        cast(persons.sex as varchar) as sex,
        persons.age,
        {%- for covariate in covariates %}
        persons.{{ covariate.column }},
        {%- endfor %}
        {{ is_certainty_unit('households', 'settings') }} as is_certainty,
        count(*) as persons
    from persons
    inner join households on persons.household_key = households.household_key
    cross join settings
    group by all
)

select
    cast(row_number() over (order by counts) as integer) as cell_key,  -- noqa: RF02
    counts.*,
    classes.age_from,
    classes.age_to,
    classes.age_group
from counts
inner join classes on counts.age = classes.age
order by cell_key
