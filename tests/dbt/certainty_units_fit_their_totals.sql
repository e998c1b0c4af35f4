with cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

ages as (select * from {{ ref('census_weights', 'age_totals') }}),

targets as (select * from {{ ref('census_weights', 'given_targets') }}),

-- Totals that certainty units exceed, or use up although other households belong to them.
overfull as (
    select * from cells
    where certainty_members > 0 and (target < 0 or (target = 0 and enumerated > certainty_members))
)

select
    format(
        'Department {}, {}: certainty units hold {:,} persons, but the benchmark is {:,.0f}, which '
        || 'leaves nothing for the {:,} others who were counted. They fill the benchmark of {}. ',
        overfull.department,
        overfull.label,
        overfull.certainty_members,
        overfull.benchmark,
        overfull.enumerated - overfull.certainty_members,
        {{ first_few("format('{} ({:,} against {:,.0f})', " ~ cell_label('ages')
            ~ ", ages.certainty_members, ages.benchmark)") }}
    )
    || 'Add the residents of collective dwellings and the homeless to the benchmarks, or take them '
    || 'out of the census with inputs.persons.where. If they should be weighted like anybody '
    || 'else, raise certainty_min_residents or clear their `is_certainty`.' as message
from overfull
inner join ages
    on
        overfull.department = ages.department
        and overfull.sex in (ages.sex, 'all')
        and ages.age_from between overfull.age_from and coalesce(overfull.age_to, ages.age_from)
where ages.certainty_members > 0 and ages.certainty_members >= ages.benchmark
group by
    overfull.department, overfull.label, overfull.certainty_members, overfull.benchmark,
    overfull.enumerated

union all

select
    format(
        '{} is {:,.2f}, but certainty units, which keep weight 1, already add {:,.2f} to it. Add '
        || 'their part to the total, or write the control''s `sql` so that it leaves them out.',
        label, total, certainty_part
    ) as message
from targets
where
    control != 'benchmarks'
    and not has_negative_values
    and certainty_part > greatest(0, total * (1 + tolerance + 1e-9))
