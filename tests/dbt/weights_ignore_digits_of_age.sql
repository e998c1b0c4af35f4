{{ config(severity='warn') }}

with sizes as (
    select
        if(grouping(department) = 1, 'all', department) as department,
        sum(enumerated) filter (where age between 23 and 62) as persons
    from {{ ref('census_weights', 'weighted_ages') }}
    group by rollup (department)
),

indices as (
    select
        department,
        index,
        min(value) filter (where source = 'enumerated') as enumerated,
        min(value) filter (where source = 'weighted') as weighted
    from {{ ref('census_weights', 'demographic_checks') }}
    where index in ('whipple', 'myers')
    group by department, index
),

-- By chance alone, Whipple's index has a standard error of 200 / √n, and Myers' is about 100 / √n.
smoothed as (
    select
        indices.department,
        format(
            '{}: {} index {:.1f} as counted and {:.1f} as weighted',
            if(indices.department = 'all', 'the country', 'department ' || indices.department),
            if(indices.index = 'myers', 'the Myers', 'the Whipple'),
            indices.enumerated,
            indices.weighted
        ) as finding
    from indices
    inner join sizes on indices.department = sizes.department
    where
        if(
            indices.index = 'myers',
            indices.enumerated - indices.weighted > greatest(2, 300 / sqrt(sizes.persons)),
            indices.enumerated - greatest(indices.weighted, 100)
            > greatest(5, 800 / sqrt(sizes.persons))
        )
)

select
    format(
        'The census''s ages are heaped on some digits and the benchmarks are smoother ({}), so '
        || 'calibration moves weight by the last digit of an age, away from those who round '
        || 'theirs. Set `calibration.age_width: 5`, or 10 if this stays; see `demographic_checks`.',
        array_to_string(arg_min(finding, (department != 'all', department, finding), 3), '; ')
    ) as message
from smoothed
having count(*) > 0
