{%- set plan = ref('census_weights', 'indicator_plan') -%}
{%- set domain_list = ref('census_weights', 'indicator_domains') -%}
{%- set domains = planned_domains(domain_list) | selectattr('unit', 'eq', 'household') | list -%}
{%- if domains | selectattr('is_place') | list -%}
    {%- do domains.append({'domain': 'department', 'column': 'domain_0'}) -%}
{%- endif -%}
{%- set columns = planned_columns(plan) -%}
{%- set of_persons = columns | selectattr('evaluated_on', 'eq', 'person') | list -%}
{%- set of_households = columns | selectattr('evaluated_on', 'eq', 'household') | list %}

with households as (
    {{ evaluated_columns(ref('census_weights', 'weighted_households'), domains, of_households) }}
    where {{ 'true' if columns else 'false' }} and {{ in_slice() }}
),

persons as (
    select
        {% for column in of_persons -%}
        cast(sum({{ column.name }}) as {{ column.value_type }}) as {{ column.name }},
        {% endfor -%}
        household_key as person_key
    from {{ ref('census_weights', 'indicator_person_totals') }}
    where {{ 'true' if of_persons else 'false' }} and {{ in_slice() }}
    group by household_key
)

select
    households.*,
    {% for column in of_persons -%}
    persons.{{ column.name }},
    {% endfor -%}
    {{ group_key(domains, 'households') }} as group_key
from households
left join persons on households.household_key = persons.person_key  -- noqa: ST11
order by households.household_key
