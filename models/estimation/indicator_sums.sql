with weighted as (
    {{ weighted_indicator_values() }}
),

groups as (select * from {{ ref('census_weights', 'indicator_groups') }}),

by_group as (
    select
        group_key,
        variable,
        stratum,
        locality_control_key,
        {{ stratum_aggregates() }},
        sum(design_weight * y * y) as squares,
        sum(design_weight * y * x) as products,
        sum(variance_weight * y * y) as variance_squares,
        sum(variance_weight * y * x) as variance_products,
        sum(weight * squares) as record_squares,
        sum(y) as enumerated,
        count(nullif(squares, 0)) as households
    from weighted
    group by group_key, variable, stratum, locality_control_key
)

select
    groups.value_key,
    groups.domain_position,
    groups.domain_value,
    by_group.variable,
    by_group.stratum,
    by_group.locality_control_key,
    sum(columns('total|_sum|squares|products|enumerated')),
    cast(sum(by_group.households) as bigint) as households
from by_group
inner join groups on by_group.group_key = groups.group_key
group by all
