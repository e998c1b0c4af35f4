with weighted as (
    {{ weighted_indicator_values() }}
),

terms as (
    {{ in_slice_of(ref('census_weights', 'household_terms')) }}
),

groups as (select * from {{ ref('census_weights', 'indicator_groups') }}),

by_group as (
    {{ term_sums('weighted', 'terms', 'group_key, variable') }}
)

select
    groups.value_key,
    by_group.variable,
    by_group.term_key,
    sum(by_group.first_sum) as first_sum,
    sum(by_group.second_sum) as second_sum
from by_group
inner join groups on by_group.group_key = groups.group_key
group by groups.value_key, by_group.variable, by_group.term_key
