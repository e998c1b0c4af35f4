{%- set records = {
    'person': ref('census_weights', 'weighted_persons'),
    'household': ref('census_weights', 'weighted_households'),
} -%}

select
    0 as variable,
    0 as household_key,
    cast(0 as double) as y,
    0 as x
where false

{% for unit, indicators in planned_indicators() | groupby('unit') %}
union all

select
    variable,
    household_key,
    y,
    cast(x as integer) as x
from ({{ indicator_values(indicators, records[unit], 'true') }})
{% endfor %}
