{%- set domain_list = ref('census_weights', 'indicator_domains') -%}
{%- set domains = planned_domains(domain_list) %}

with domains as (select * from {{ domain_list }}),

households as (
    select distinct columns('^(group_key|domain_.*)$')
    from {{ ref('census_weights', 'indicator_household_totals') }}
),

persons as (
    select distinct columns('^(persons|domain_.*)$')
    from {{ ref('census_weights', 'indicator_person_totals') }}
),

domain_values as (
    select group_key, 0 as domain_position, 'all' as domain_value from households
    {% for domain in domains %}
    union
    select
        {{ 'group_key' if domain.unit == 'household' else group_key([domain], 'persons') }},
        {{ domain.domain_position }} as domain_position,
        {{ domain.column }} as domain_value
    from {{ domain.unit }}s
    {% endfor %}
)

select
    domain_values.group_key,
    domains.domain_position,
    domains.domain,
    domain_values.domain_value,
    cast(dense_rank() over (
        order by
            domains.domain_position,
            try_cast(domain_values.domain_value as double),
            domain_values.domain_value
    ) as integer) as value_key
from domain_values
inner join domains on domain_values.domain_position = domains.domain_position
