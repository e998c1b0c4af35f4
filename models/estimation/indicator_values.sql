{%- set plan = ref('census_weights', 'indicator_plan') -%}
{%- set domain_list = ref('census_weights', 'indicator_domains') -%}
{%- set columns = planned_columns(plan) -%}
{%- set variables = columns | selectattr('key') | sort(attribute='key') -%}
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

-- A variable's key is its place in these lists.
listed as (
    select
        household_key,
        group_key,
        cast([{{ variables | join(', ', 'name') }}] as double[]) as sums,
        cast([{{ variables | join(', ', 'squares') }}] as double[]) as sums_of_squares
    from totals
),

variables as (
    select distinct unnest([numerator_key, denominator_key]) as variable, denominator_key
    from {{ plan }}
)

-- The rows keep nearly the households' order, which quickens every later join and range of keys.
select
    listed.household_key,
    listed.group_key,
    variables.variable,
    listed.sums[variables.variable] as y,
    cast(listed.sums[variables.denominator_key] as integer) as x,
    listed.sums_of_squares[variables.variable] as squares
from listed
cross join variables
where if(variables.variable = variables.denominator_key, y is not null, squares != 0)
