{%- set controls = planned_controls() -%}

with groups as (select * from {{ ref('census_weights', 'control_groups') }}),

{% for unit in ['person', 'household'] -%}
{{ unit }}_values as materialized (
    {{ evaluated_controls(ref('census_weights', 'enumerated_' ~ unit ~ 's'), controls, unit) }}
),

{% endfor -%}

sums as (
    select household_key, 0 as group_key, 0 as value from household_values
    where false
    {% for control in controls %}
    union all

    select
        records.household_key,
        groups.group_key,
        {{ household_total('records.' ~ control.column, control) }} as value
    from {{ control.unit }}_values as records
    inner join groups
        on
            groups.control = {{ text_literal(control.control) }}
            {%- for code in control.codes %}
            and records.{{ code }} is not distinct from groups.group_values[{{ loop.index }}]
            {%- endfor %}
    where records.{{ control.column }}{{ ' != 0' if not control.is_condition }}
    group by records.household_key, groups.group_key
    {% endfor %}

    union all

    select households.household_key, sizes.group_key, 1 as value
    from {{ in_slice_of(ref('census_weights', 'stage_one_weights')) }} as households
    inner join {{ ref('census_weights', 'size_classes') }} as sizes
        on
            households.department = sizes.department
            and households.household_size = sizes.household_size
    where not households.is_certainty
)

select
    household_key,
    group_key,
    cast(value as double) as value
from sums
where value != 0
order by household_key, group_key
