{{ sliced(reads_records=true) }}

{%- set weighted = ref('census_weights', 'weighted_persons') -%}
{%- set narrow = ref('census_weights', 'stg_persons') -%}
{%- set domains = planned_domains() | rejectattr('of_households') | list -%}
{%- set columns = domains | map(attribute='column') | list -%}
{%- set of_every_unit = planned_variables(planned_indicators()) -%}
{%- set planned = of_every_unit | selectattr('unit', 'eq', 'person') | list -%}
{%- set variables = planned | selectattr('evaluated_on', 'eq', 'person') | list -%}
{%- set others = domains | map(attribute='name') | reject('in', ['sex', 'age']) | list -%}

with records as (
    {{ evaluated_variables(weighted if variables or others else narrow, domains, variables) }}
    where {{ 'true' if variables or (planned and domains) else 'false' }} and {{ in_slice() }}
)

{{ summed_variables('records', columns, variables, of_records=true) }}
order by household_key
