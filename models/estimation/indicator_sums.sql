{{ sliced() }}

{%- set tables = estimation_tables() -%}
{%- set variables = planned_variables(planned_indicators()) -%}
{%- set of_persons = variables | selectattr('unit', 'eq', 'person') | list -%}
{%- set own = of_persons | selectattr('evaluated_on', 'eq', 'person') | list -%}
{%- set domains = [{'column': 'domain_0', 'of_households': true}] + planned_domains() -%}
{%- set shared = domains | selectattr('of_households') | map(attribute='column') | list -%}
{%- set personal = domains | rejectattr('of_households') | list if of_persons else [] %}

with person_totals as not materialized (
    select * from {{ ref('census_weights', 'indicator_person_totals') }}
    where {{ in_slice() }}
),

household_totals as not materialized (
    select
        *,
        'all' as domain_0
    from {{ ref('census_weights', 'indicator_household_totals') }}
    where {{ in_slice() }}
),

{% for domain in personal %}
{% set totals = 'person_totals' if personal | length == 1
    else '(' ~ summed_variables('person_totals', [domain.column], own) ~ ')' %}
{{ domain.column }}_totals as not materialized (
    select
        {% for variable in of_persons if variable not in own -%}
        cast(households.{{ variable.y }} > 0 as integer) * parts.persons as {{ variable.y }},
        {% endfor -%}
        parts.*
    from {{ totals }} as parts
    {% if own != of_persons -%}
    inner join household_totals as households on parts.household_key = households.household_key
    {%- endif %}
),

{{ moment_ctes(domain.column, domain.column ~ '_totals', [domain.column], of_persons, tables) }},
{% endfor %}

-- One pass serves every domain that the members of a household share.
{{ moment_ctes(
    'shared', 'household_totals', shared, variables or [{'key': 0, 'y': 0, 'x': 0}], tables) }}

{% for domain in domains if domain.of_households or personal %}
{% for sums, columns in {
    'strata': 'stratum, total, squares, products, records, households',
    'controls': 'control_key, regressed, levered',
}.items() %}
{{ 'union all by name' if not (loop.first and domain == domains[0]) }}
select
    {{ domains.index(domain) }} as domain_position,
    {{ domain.column }} as domain_value,
    variable,
    {{ columns }}
from {{ 'shared' if domain.of_households else domain.column }}_{{ sums }}
{% endfor %}
{% endfor %}
