{%- set plan = ref('census_weights', 'indicator_plan') -%}
{%- set domain_list = ref('census_weights', 'indicator_domains') -%}
{%- set domains = planned_domains(domain_list) | selectattr('unit', 'eq', 'person') | list -%}
{%- set columns = planned_columns(plan) | selectattr('evaluated_on', 'eq', 'person') | list -%}
{%- set is_narrow = not (columns or domains | rejectattr('domain', 'in', ['sex', 'age']) | list) %}

-- Persons are read only if an indicator or a domain tells the members of a household apart.
with needs as (
    select 1 from {{ plan }} as plan
    cross join {{ domain_list }} as domains
    where plan.unit = 'person' and 'person' in (plan.evaluated_on, domains.unit)
),

-- Sex and age alone are quicker to read from the staged persons, who already have their keys.
records as (
    {{ evaluated_columns(ref('census_weights', 'weighted_persons'), domains, columns) }}
    where {{ 'false' if is_narrow else 'true' }} and {{ in_slice() }}

    union all by name

    {{ evaluated_columns(ref('census_weights', 'stg_persons'), domains if is_narrow else [], []) }}
    where {{ 'true' if is_narrow and domains else 'false' }} and {{ in_slice() }}
)

select
    household_key,
    {% for domain in domains -%}
    {{ domain.column }},
    {% endfor -%}
    {#- An integer is 0 or 1, and counting the ones takes a third of the memory of a sum. -#}
    {% for column in columns -%}
    cast({{ ('count(nullif(%s, 0))' if column.value_type == 'integer' else 'sum(%s)') % column.name }}
        as {{ column.value_type }}) as {{ column.name }},
    {% endfor -%}
    {{ group_key(domains, 'records') }} as part_key,
    cast(count(*) as integer) as persons
from records
where exists (select 1 from needs)
group by household_key{% for domain in domains %}, {{ domain.column }}{% endfor %}
order by household_key
