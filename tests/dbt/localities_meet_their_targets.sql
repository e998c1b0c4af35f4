{{ config(severity='warn') }}

select
    format(
        if(
            enumerated = 0,
            'locality_benchmarks: {} localities have no enumerated household and are ignored: {}. '
            || 'Check that `locality_id` is coded as in the households.',
            '{} locality factor(s) are held at locality.factor_bounds and miss their targets: {}. '
            || 'Check their counts in `locality_factors`. If those are right, widen the bounds.'
        ),
        count(*),
        {{ first_few("department || '/' || locality_id") }}
    ) as message
from {{ ref('census_weights', 'locality_factors') }}
where is_bounded or (enumerated = 0 and benchmark > 0)
group by enumerated = 0
