{{ sliced() }}

{%- set plan = ref('census_weights', 'indicator_plan') -%}
{%- set domain_list = ref('census_weights', 'indicator_domains') -%}
{%- set columns = planned_columns(plan) -%}
{%- set of_persons = columns | selectattr('unit', 'eq', 'person') | list -%}
{%- set personal = planned_domains(domain_list) | selectattr('unit', 'eq', 'person') | list %}

with households as not materialized (
    {{ in_slice_of(ref('census_weights', 'indicator_household_totals')) }}
),

persons as not materialized (
    {{ in_slice_of(ref('census_weights', 'indicator_person_totals')) }}
),

-- A household once whole, and once for each value that its members have of a personal domain.
totals as materialized (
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
)

select
    totals.household_key,
    totals.group_key,
    plan.numerator_key as variable,
    cast(null as double) as y,
    cast(null as integer) as x,
    cast(null as double) as squares
from totals
cross join {{ plan }} as plan
cross join {{ domain_list }}
where false
{% for column in columns if column.key %}
union all
select
    household_key,
    group_key,
    {{ column.key }} as variable,
    {{ column.name }} as y,
    {{ column.x }} as x,
    {{ column.squares }} as squares
from totals
where {{ column.name if column.name == column.x else 'nullif(%s, 0)' % column.squares }} is not null
{% endfor %}
