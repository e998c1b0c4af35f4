with weighted as (
    {{ weighted_indicator_values() }}
),

x as (
    {{ control_values(
        in_slice_of(ref('census_weights', 'household_controls')),
        in_slice_of(ref('census_weights', 'household_control_values'))
    ) }}
),

groups as (select * from {{ ref('census_weights', 'indicator_groups') }}),

by_group as (
    {{ control_sums('weighted', 'x', 'group_key, variable') }}
)

select
    groups.value_key,
    by_group.variable,
    by_group.control_key,
    sum(by_group.regression_sum) as regression_sum,
    sum(by_group.variance_sum) as variance_sum
from by_group
inner join groups on by_group.group_key = groups.group_key
group by groups.value_key, by_group.variable, by_group.control_key
