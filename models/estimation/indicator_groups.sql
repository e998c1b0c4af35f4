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

codes as (
    select
        group_key,
        0 as domain_position,
        'all' as code,
        cast(null as varchar) as department
    from households
    {% for domain in domains %}
    union
    select
        {{ 'group_key' if domain.unit == 'household' else group_key([domain], 'persons') }},
        {{ domain.domain_position }} as domain_position,
        {{ domain.column }} as code,
        {{ 'if(code is null, null, domain_0)' if domain.is_place else 'null' }} as department
    from {{ domain.unit }}s
    {% endfor %}
),

-- A place is its department and its code. Where no code repeats, the code alone names it.
repeating as (
    select distinct domain_position
    from codes
    qualify count(distinct department) over (partition by domain_position, code) > 1
),

named as (
    select
        codes.*,
        if(repeating.domain_position is null, null, codes.department) as prefix
    from codes
    left join repeating on codes.domain_position = repeating.domain_position
)

select
    named.group_key,
    domains.domain_position,
    domains.domain,
    coalesce(named.prefix || '/', '') || named.code as domain_value,
    named.department,
    cast(dense_rank() over (
        order by
            domains.domain_position,
            try_cast(named.prefix as double),
            named.prefix,
            try_cast(named.code as double),
            named.code
    ) as integer) as value_key
from named
inner join domains on named.domain_position = domains.domain_position
