with households as (select * from {{ ref('census_weights', 'modelled_households') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

classes as (
    select
        department,
        segment_id,
        is_certainty,
        omission_class,
        min(omission_se) as omission_se,
        count(*) as households,
        {{ mean_propensity_and_weight() }},
        bool_or(is_capped) as is_capped
    from households
    group by department, segment_id, is_certainty, omission_class
)

select
    cast(row_number() over (
        order by segments.segment_key, classes.is_certainty, classes.omission_class
    ) as integer) as stratum,
    segments.segment_key,
    classes.*
from classes
inner join segments
    on classes.department = segments.department and classes.segment_id = segments.segment_id
