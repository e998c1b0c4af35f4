{{ sliced(reads_records=true) }}

{%- set persons = ref('census_weights', 'weighted_persons') -%}
{%- set domains = planned_domains() | rejectattr('of_households') | list -%}
{%- set columns = domains | map(attribute='column') | list -%}
{%- set variables = planned_variables(
    planned_indicators() | selectattr('unit', 'eq', 'person') | list) -%}

with records as (
    {{ evaluated_variables(persons, domains, variables) }}
    where {{ (variables | length > 0) | lower }} and {{ in_slice() }}
)

{{ summed_variables('records', columns, variables, of_records=true) }}
order by household_key
