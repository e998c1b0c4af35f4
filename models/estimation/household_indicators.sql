{{ config(materialized='view') }}

{%- set totals = ref('census_weights', 'indicator_household_totals') %}

select
    0 as variable,
    household_key,
    cast(0 as double) as y,
    0 as x
from {{ totals }}
where false

{% for variable in planned_variables(planned_indicators()) %}
union all

select
    {{ variable.key }} as variable,
    household_key,
    {{ variable.y }} as y,
    {{ variable.x }} as x
from {{ totals }}
{% if not variable.records %}where {{ variable.y }} != 0{% endif %}
{% endfor %}
