{{ sliced(reads_records=true) }}

{%- set households = ref('census_weights', 'weighted_households') -%}
{%- set domains = planned_domains() | selectattr('of_households') | list -%}
{%- set variables = planned_variables(planned_indicators()) -%}
{%- set of_persons = variables | selectattr('evaluated_on', 'eq', 'person') | list -%}
{%- set of_households = variables | selectattr('evaluated_on', 'eq', 'household') | list -%}

with households as (
    {{ evaluated_variables(households, domains, of_households) }}
),

persons as (
    {{ summed_variables(ref('census_weights', 'indicator_person_totals'), [], of_persons) }}
)

select
    {% for variable in of_persons -%}
    persons.{{ variable.y }},
    {% endfor -%}
    households.*
from households
{% if of_persons %}
inner join persons on households.household_key = persons.household_key
{% endif %}
where {{ (variables | length > 0) | lower }} and {{ in_slice('households.household_key') }}
order by households.household_key
