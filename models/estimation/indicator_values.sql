{{ sliced() }}

{%- set plan = ref('census_weights', 'indicator_plan') -%}
{%- set domain_list = ref('census_weights', 'indicator_domains') -%}
{%- set columns = planned_columns(plan) -%}
{%- set variables = columns | selectattr('key') | list -%}
{%- set of_persons = columns | selectattr('unit', 'eq', 'person') | list -%}
{%- set personal = planned_domains(domain_list) | selectattr('unit', 'eq', 'person') | list %}

with households as not materialized (
    {{ in_slice_of(ref('census_weights', 'indicator_household_totals')) }}
),

persons as not materialized (
    {{ in_slice_of(ref('census_weights', 'indicator_person_totals')) }}
),

-- A household once whole, and once for each value that its members have of a personal domain.
totals as (
    select * from households
    {% for domain in personal if of_persons %}
    union all by name
    select
        parts.household_key,
        {% for column in of_persons -%}
        {% if column.evaluated_on == 'person' -%}
        parts.{{ column.name }},
        {% else -%}
        sign(households.{{ column.name }}) * parts.persons as {{ column.name }},
        {% endif -%}
        {% endfor -%}
        {{ group_key([domain], 'parts') }} as group_key
    from {{ 'persons' if personal | length == 1 else parts_by(domain, of_persons) }} as parts
    inner join households on parts.household_key = households.household_key
    {% endfor %}
),

variables as (
    select distinct unnest([numerator_key, denominator_key]) as variable, denominator_key
    from {{ plan }}
    where exists (select 1 from {{ domain_list }})
),

-- The rows keep nearly the households' order, which every later join and range of keys gains by.
long_rows as (
    select
        totals.household_key,
        totals.group_key,
        variables.variable,
        variables.variable = variables.denominator_key as is_denominator,
        cast({{ column_of_variable(variables, 'name') }} as double) as y,
        cast({{ column_of_variable(variables, 'x') }} as integer) as x,
        cast({{ column_of_variable(variables, 'squares') }} as double) as squares
    from totals
    cross join variables
)

select household_key, group_key, variable, y, x, squares
from long_rows
where if(is_denominator, y is not null, squares != 0)
