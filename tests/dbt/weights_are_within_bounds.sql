{%- set faults = {
    'a weight that is not positive and finite': is_outside('weight', '1e-300', 'null'),
    'a weight outside calibration.weight_bounds': 'not is_certainty and ' ~ is_outside(
        'weight',
        'weight_lower * (1 - 1e-12)',
        'weight_upper * (1 + 1e-12)'),
    'a g-factor outside calibration.g_bounds': 'not is_certainty and ' ~ is_outside(
        'g_factor',
        'g_lower * (1 - 1e-12)',
        'g_upper * (1 + 1e-12)'),
    'a weight that is not the product of its factors': differs(
        'weight', '(nonresponse_weight * locality_factor * g_factor)'),
    'an integer weight that is neither the floor nor the ceiling of the weight':
        'not coalesce(integer_weight in (floor(weight), ceil(weight)), false)',
} -%}

with weights as (select * from {{ ref('census_weights', 'household_weights') }}),

rules as (select * from {{ ref('census_weights', 'calibration_rules') }}),

judged as (
    select
        weights.household_id,
        case
            {% for fault, condition in faults.items() -%}
            when {{ condition }} then '{{ fault }}'
            {% endfor %}
        end as fault
    from weights
    left join rules on weights.department = rules.department
)

select
    format('{} household(s) have {}: {}.', count(*), fault, {{ first_few('household_id') }})
    || {{ rebuild_advice() }} as message
from judged
where fault is not null
group by fault
