with rules as (select * from {{ ref('census_weights', 'calibration_rules') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

groups as (select * from {{ ref('census_weights', 'control_groups') }}),

counts as (
    select department, household_size, count(*) as households
    from {{ ref('census_weights', 'stage_one_weights') }}
    where
        not is_certainty
        and (select settings.calibration_adds_members from settings)
    group by department, household_size
),

-- A size has a total of its own if it, and the larger ones together, have enough households.
classed as (
    select
        counts.department,
        counts.household_size,
        case
            when
                counts.household_size <= 5 and rules.min_cell_households <= least(
                    counts.households,
                    sum(counts.households) over from_largest - counts.households
                ) then counts.household_size
            else 0
        end as own_size
    from counts
    inner join rules on counts.department = rules.department
    window from_largest as (partition by counts.department order by counts.household_size desc)
)

select
    department,
    household_size,
    own_size,
    cast(
        dense_rank() over (order by department, own_size = 0, own_size)
        + (select coalesce(max(groups.group_key), 0) from groups) as integer
    ) as group_key,
    case
        when own_size > 0 then cast(own_size as varchar)
        when min(household_size) over its_class > max(own_size) over (partition by department)
            then max(own_size) over (partition by department) + 1 || '+'
        else 'other'
    end as size_class
from classed
window its_class as (partition by department, own_size)
